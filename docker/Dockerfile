# From the top of the checkout: docker build -f docker/Dockerfile -t brass .
FROM debian:bookworm-slim AS build
COPY . /src
RUN /src/scripts/deb

FROM debian:bookworm-slim
# Debian's SoapySDR drivers to include. soapysdr-module-all has every one, and is far larger.
ARG DRIVERS="soapysdr-module-rtlsdr soapysdr-module-airspy soapysdr-module-remote"
COPY --from=build /src/build/deb/brass_*.deb /tmp/
# The user's number is fixed, so that a newer image can still write to an older volume.
RUN useradd --uid 8073 --user-group --home-dir /var/lib/brass --shell /usr/sbin/nologin brass \
    && install -d -o brass -g brass -m 750 /var/lib/brass \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        /tmp/brass_*.deb ca-certificates curl $DRIVERS \
    && apt-get clean \
    && rm -r /tmp/brass_*.deb /var/lib/apt/lists/*
COPY docker/entrypoint /usr/local/bin/entrypoint

USER brass
ENV STATE_DIRECTORY=/var/lib/brass
ENV HEALTH_URL=http://127.0.0.1:8073/api/health
WORKDIR /var/lib/brass
VOLUME /var/lib/brass
EXPOSE 8073 7300
# With HTTPS, the certificate is not made out to 127.0.0.1.
HEALTHCHECK --start-period=30s --timeout=10s \
    CMD curl --silent --show-error --fail-with-body --insecure "$HEALTH_URL" || exit 1
ENTRYPOINT ["entrypoint"]
CMD ["serve", "--http", "0.0.0.0:8073", "--telnet", "0.0.0.0:7300"]
