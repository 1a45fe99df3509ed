// Draws error rate against SNR as SVG.

const WIDTH = 640;
const HEIGHT = 380;
const FRAME = { left: 64, right: WIDTH - 20, top: 44, bottom: HEIGHT - 52 };
const PERCENT_TICKS = [0.1, 0.3, 1, 3, 10, 30, 100];
const FLOOR_PERCENT = PERCENT_TICKS[0];

// Middle tones on no background, so that one picture reads on a light page and on a dark one.
const INK = "#7b818a";
const STYLES = [
  { colour: "#2f81d6", dashes: "none" },
  { colour: "#cf6a14", dashes: "7 4" },
];

function element(name, attributes, content = "") {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? +value.toFixed(1) : value}"`,
  );
  return `<${name}${pairs.join("")}>${content}</${name}>`;
}

const label = (x, y, text, anchor = "middle", more = {}) =>
  element("text", { x, y, "text-anchor": anchor, ...more }, text);

function rule(x1, y1, x2, y2, opacity) {
  return element("line", { x1, y1, x2, y2, stroke: INK, "stroke-opacity": String(opacity) });
}

function yOf(percent) {
  const shown = Math.min(100, Math.max(FLOOR_PERCENT, percent));
  const share = Math.log(shown / FLOOR_PERCENT) / Math.log(100 / FLOOR_PERCENT);
  return FRAME.bottom - share * (FRAME.bottom - FRAME.top);
}

function axes(snrsDb, xOf, limitPercent) {
  const { left, right, top, bottom } = FRAME;
  const across = PERCENT_TICKS.flatMap((tick) => [
    rule(left, yOf(tick), right, yOf(tick), tick === limitPercent ? 0.9 : 0.25),
    label(left - 8, yOf(tick) + 4, tick === FLOOR_PERCENT ? `≤ ${tick}` : tick, "end"),
  ]);
  const upright = snrsDb
    .filter((snrDb) => snrDb % 2 === 0)
    .flatMap((snrDb) => [
      rule(xOf(snrDb), top, xOf(snrDb), bottom, 0.25),
      label(xOf(snrDb), bottom + 20, String(snrDb).replace("-", "−")),
    ]);
  return [
    ...across,
    ...upright,
    label((left + right) / 2, HEIGHT - 10, "SNR in 500 Hz (dB)"),
    label(-(top + bottom) / 2, 16, "Letters wrong (%)", "middle", { transform: "rotate(-90)" }),
  ];
}

function curve({ name, points }, index, xOf) {
  const { colour, dashes } = STYLES[index % STYLES.length];
  const pen = { fill: "none", stroke: colour, "stroke-width": 2.5, "stroke-dasharray": dashes };
  const places = points.map(({ x, y }) => [xOf(x), yOf(y)]);
  const path = places.map((place) => place.map((value) => value.toFixed(1))).join(" ");
  const keyX = FRAME.left + index * 130;
  return [
    element("polyline", { points: path, ...pen }),
    ...places.map(([cx, cy]) => element("circle", { cx, cy, r: 3.5, fill: colour })),
    element("line", { x1: keyX, y1: 20, x2: keyX + 29, y2: 20, ...pen }),
    label(keyX + 37, 25, name, "start", { fill: colour }),
  ];
}

/** Each curve has a `name`, and `points` of SNR (x) and per cent wrong (y), all at the same SNRs. */
export function plotErrorRates(curves, limitPercent) {
  const snrsDb = curves[0].points.map(({ x }) => x);
  const xOf = (snrDb) =>
    FRAME.left + ((snrDb - snrsDb[0]) / (snrsDb.at(-1) - snrsDb[0])) * (FRAME.right - FRAME.left);
  const parts = [
    element("title", {}, "Letters wrong against SNR, for random groups in white noise"),
    ...axes(snrsDb, xOf, limitPercent),
    ...curves.flatMap((each, index) => curve(each, index, xOf)),
  ];
  const picture = {
    xmlns: "http://www.w3.org/2000/svg",
    width: WIDTH,
    height: HEIGHT,
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    role: "img",
    fill: INK,
    "font-family": "sans-serif",
    "font-size": 14,
  };
  return `${element("svg", picture, `\n${parts.join("\n")}\n`)}\n`;
}
