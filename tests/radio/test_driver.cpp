// A SoapySDR driver that plays a cf32 file as a radio would, faults included. Its arguments:
//   file           the samples; zeros follow them, at real time
//   file_center    the frequency at the radio's input that their 0 Hz is
//   speed          how many times faster than real time they play
//   crystal        its error in ppm
//   mirrored       Q comes first
//   stamps         it gives timestamps
//   drop_at, drop  it overflows at that sample, and loses so many
//   unreported     and calls that a time-out
//   folder         for `calls`, a log, and the present faults: `unplugged`, `silent` and `hung`
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <fstream>
#include <stdexcept>
#include <thread>

namespace {

using Clock = std::chrono::steady_clock;
using SoapySDR::Kwargs;
using Names = std::vector<std::string>;

const double LOWEST_RATE_HZ = 8000;
const double HIGHEST_RATE_HZ = 256000;
const double RATE_STEP_HZ = 1000;
const double TUNING_STEP_HZ = 100;
const double LOWEST_TUNER_HZ = 24e6; // lower needs direct sampling
const size_t BLOCK_SAMPLES = 500;

std::string text_of(const Kwargs &args, const std::string &key) {
    return args.count(key) ? args.at(key) : "";
}

double number_of(const Kwargs &args, const std::string &key, double otherwise = 0) {
    return args.count(key) ? std::stod(args.at(key)) : otherwise;
}

bool has_fault(const Kwargs &args, const std::string &fault) {
    return args.count("folder") && std::ifstream(args.at("folder") + "/" + fault).good();
}

class TestRadio : public SoapySDR::Device {
  public:
    explicit TestRadio(const Kwargs &given)
        : args(given), file(text_of(given, "file"), std::ios::binary) {
        note("open");
    }

    ~TestRadio() override {
        note("close");
    }

    size_t getNumChannels(int) const override {
        return 2;
    }

    Names listAntennas(int, size_t) const override {
        return {"WIRE", "LOOP"};
    }

    void setAntenna(int, size_t, const std::string &name) override {
        note("antenna " + name);
    }

    Names listGains(int, size_t) const override {
        return {"LNA", "VGA"};
    }

    SoapySDR::Range getGainRange(int, size_t, const std::string &) const override {
        return {0, 20};
    }

    bool hasGainMode(int, size_t) const override {
        return true;
    }

    void setGainMode(int, size_t, bool automatic) override {
        note(automatic ? "agc on" : "agc off");
    }

    void setGain(int, size_t, double db) override {
        note("gain " + whole(db));
    }

    void setGain(int, size_t, const std::string &stage, double db) override {
        note("gain " + stage + " " + whole(db));
    }

    void setBandwidth(int, size_t, double width_hz) override {
        note("bandwidth " + whole(width_hz));
    }

    SoapySDR::ArgInfoList getSettingInfo() const override {
        SoapySDR::ArgInfo info;
        info.key = "direct_samp";
        info.value = "0";
        info.description = "Direct sampling";
        info.options = {"0", "1", "2"};
        info.optionNames = {"Off", "I", "Q"};
        return {info};
    }

    void writeSetting(const std::string &key, const std::string &value) override {
        note("setting " + key + " " + value);
        direct_sampling |= key == "direct_samp" && value != "0";
    }

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override {
        return {{LOWEST_RATE_HZ, 96000}, {HIGHEST_RATE_HZ, HIGHEST_RATE_HZ}};
    }

    void setSampleRate(int, size_t, double asked_hz) override {
        if (asked_hz < LOWEST_RATE_HZ || asked_hz > HIGHEST_RATE_HZ) {
            throw std::runtime_error("no such rate");
        }
        rate_hz = std::round(asked_hz / RATE_STEP_HZ) * RATE_STEP_HZ;
    }

    double getSampleRate(int, size_t) const override {
        return rate_hz;
    }

    SoapySDR::RangeList getFrequencyRange(int, size_t) const override {
        return {{LOWEST_TUNER_HZ, 1.7e9}};
    }

    void setFrequency(int, size_t, double asked_hz, const Kwargs &) override {
        asked_hz = direct_sampling ? asked_hz : std::max(asked_hz, LOWEST_TUNER_HZ);
        tuned_hz = std::round(asked_hz / TUNING_STEP_HZ) * TUNING_STEP_HZ;
    }

    double getFrequency(int, size_t) const override {
        return tuned_hz;
    }

    Names getStreamFormats(int, size_t) const override {
        return {"CF32"};
    }

    std::string getNativeStreamFormat(int, size_t, double &full_scale) const override {
        full_scale = 1;
        return "CF32";
    }

    SoapySDR::Stream *setupStream(int, const std::string &format,
                                  const std::vector<size_t> &channels,
                                  const Kwargs &stream_args) override {
        note("stream " + format + " " + whole(channels.at(0)) + " " +
             text_of(stream_args, "buffers"));
        return reinterpret_cast<SoapySDR::Stream *>(this);
    }

    int activateStream(SoapySDR::Stream *, int, long long, size_t) override {
        active = true;
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *, int, long long) override {
        active = false;
        return 0;
    }

    int readStream(SoapySDR::Stream *, void *const *buffers, size_t count, int &flags,
                   long long &stamp_ns, long timeout_us) override {
        while (has_fault(args, "hung")) {
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
        }
        if (has_fault(args, "unplugged")) {
            return SOAPY_SDR_STREAM_ERROR;
        }
        // Like a stalled USB transfer, it stays so until it is opened again.
        stalled |= has_fault(args, "silent");
        if (stalled || !active) {
            std::this_thread::sleep_for(std::chrono::microseconds(timeout_us));
            return SOAPY_SDR_TIMEOUT;
        }
        size_t drop_at = number_of(args, "drop_at", 1e18);
        if (position == 0 || position == drop_at) {
            due = Clock::now();
        }
        if (position == drop_at) {
            std::vector<std::complex<float>> dropped(number_of(args, "drop"));
            play(dropped.data(), dropped.size());
            return args.count("unreported") ? SOAPY_SDR_TIMEOUT : SOAPY_SDR_OVERFLOW;
        }
        count = std::min({count, BLOCK_SAMPLES, drop_at - position});
        flags = args.count("stamps") ? SOAPY_SDR_HAS_TIME : 0;
        stamp_ns = std::llround(position * 1e9 / rate_hz);
        play(static_cast<std::complex<float> *>(buffers[0]), count);
        return static_cast<int>(count);
    }

  private:
    static std::string whole(double number) {
        return std::to_string(std::llround(number));
    }

    void note(const std::string &call) const {
        if (args.count("folder")) {
            std::ofstream(args.at("folder") + "/calls", std::ios::app) << call << "\n";
        }
    }

    void play(std::complex<float> *samples, size_t count) {
        std::fill_n(samples, count, 0);
        file.read(reinterpret_cast<char *>(samples), count * sizeof *samples);
        double oscillator_hz = tuned_hz * (1 + number_of(args, "crystal") * 1e-6);
        double shift_hz = number_of(args, "file_center", oscillator_hz) - oscillator_hz;
        bool mirrored = args.count("mirrored");
        for (size_t i = 0; i < count; i++, position++) {
            double angle = 2 * M_PI * shift_hz * position / rate_hz;
            std::complex<float> sample = samples[i] * std::complex<float>(std::polar(1.0, angle));
            samples[i] = mirrored ? std::complex<float>(sample.imag(), sample.real()) : sample;
        }
        double speed = file.good() ? number_of(args, "speed", 1) : 1;
        due += std::chrono::nanoseconds(std::llround(count * 1e9 / rate_hz / speed));
        std::this_thread::sleep_until(due);
    }

    const Kwargs args;
    std::ifstream file;
    double rate_hz = HIGHEST_RATE_HZ;
    double tuned_hz = 100e6;
    bool direct_sampling = false;
    bool active = false;
    bool stalled = false;
    size_t position = 0;
    Clock::time_point due;
};

SoapySDR::KwargsList find(const Kwargs &args) {
    if (has_fault(args, "unplugged")) {
        return {};
    }
    // SoapySDR gives the same device again for the same result, so each keeps its arguments.
    Kwargs found = args;
    found["label"] = "Test radio";
    found.emplace("serial", "42");
    return {found};
}

SoapySDR::Device *make(const Kwargs &args) {
    if (has_fault(args, "unplugged")) {
        throw std::runtime_error("no such device");
    }
    return new TestRadio(args);
}

const SoapySDR::Registry REGISTRY("brasstest", &find, &make, SOAPY_SDR_ABI_VERSION);

} // namespace
