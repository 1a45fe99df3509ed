// Writes figures as Markdown tables.

const NO_FIGURE = "–";

function figure(value, unit = "", digits = 1) {
  if (Number.isNaN(value)) return NO_FIGURE;
  if (!Number.isFinite(value)) return "off the scale";
  return `${value.toFixed(digits).replace("-", "−")} ${unit}`.trim();
}

function againstGoal(value, goal, met, unit, digits) {
  const text = figure(value, unit, digits);
  if (goal === undefined || Number.isNaN(value)) return text;
  return `${met ? text : `**${text}**`} (${String(goal).replace("-", "−")})`;
}

/** A figure and its goal, if it has one. A miss is bold. */
export const atMost = (value, goal, ...format) =>
  againstGoal(value, goal, value <= goal, ...format);
export const atLeast = (value, goal, ...format) =>
  againstGoal(value, goal, value >= goal, ...format);

export function section(title, note, heads, rows) {
  const lines = [heads, heads.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  return `## ${title}\n\n${note}\n\n${lines.join("\n")}\n`;
}
