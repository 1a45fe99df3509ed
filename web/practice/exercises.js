// What to practise on, how it sounds, and how a copy of it is marked.
import { ditSeconds } from "../numbers.js";

// The Morse tree, level by level: from place n a dit leads to 2n, and a dah to 2n + 1.
const TREE = "  ETIANMSURWDKGOHVF L PJBXCYZQ  54 3   2       16 /     7   8 90";
const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const FIGURES = [..."0123456789"];
const PREFIXES = "K W N AA VE G M DL F I EA PA ON OK SP SM OH HA UA JA VK ZL PY LU ZS".split(" ");
const WORDS = (
  "CQ DE UR RST NAME QTH RIG ANT WX HR ES FB OM TNX FER CALL QSO PSE AGN HW CPY GM GA GE 73 " +
  "CUAGN PWR DIPOLE SUNNY RAIN TEMP QSL QRM QSB QRP VY GUD DX SRI HPE 599 579 TU"
).split(" ");

/** @param {string[]} choices */
const pick = (choices) => choices[Math.floor(Math.random() * choices.length)];

/** @type {(count: number, make: () => string) => string[]} */
const several = (count, make) => Array.from({ length: count }, make);

function call() {
  const suffix = several(Math.random() < 0.4 ? 2 : 3, () => pick(LETTERS));
  return pick(PREFIXES) + pick(FIGURES) + suffix.join("");
}

/** @type {Record<string, () => string>} */
export const EXERCISES = {
  calls: call,
  words: () => several(4, () => pick(WORDS)).join(" "),
  letters: () => several(2, () => several(5, () => pick(LETTERS)).join("")).join(" "),
  figures: () => several(2, () => several(5, () => pick(FIGURES)).join("")).join(" "),
};

/**
 * When each mark starts and ends, in seconds.
 * @param {string} text of letters, figures and spaces
 * @param {number} wpm of the letters
 * @param {number} stretch how many times longer than usual the gaps between letters are
 */
export function timeMarks(text, wpm, stretch) {
  const ditS = ditSeconds(wpm);
  const marks = [];
  let timeS = 0;
  for (const letter of text) {
    if (letter === " ") {
      timeS += 4 * stretch * ditS;
      continue;
    }
    for (const bit of TREE.indexOf(letter).toString(2).slice(1)) {
      const endS = timeS + (bit === "1" ? 3 : 1) * ditS;
      marks.push({ startS: timeS, endS });
      timeS = endS + ditS;
    }
    timeS += (3 * stretch - 1) * ditS;
  }
  return marks;
}

/**
 * Which letters of the text are in the copy, lined up so that one missed letter is one mistake.
 * @param {string} text
 * @param {string} typed
 */
export function markCopy(text, typed) {
  const copy = typed.toUpperCase().replace(/\s/g, "");
  // shared[i][j]: the most letters that text from i on and copy from j on have in the same order.
  const shared = Array.from({ length: text.length + 1 }, () => Array(copy.length + 1).fill(0));
  for (let i = text.length - 1; i >= 0; i--) {
    for (let j = copy.length - 1; j >= 0; j--) {
      const skipping = Math.max(shared[i + 1][j], shared[i][j + 1]);
      shared[i][j] = text[i] === copy[j] ? shared[i + 1][j + 1] + 1 : skipping;
    }
  }
  let j = 0;
  const letters = [...text].map((letter, i) => {
    while (j < copy.length && letter !== copy[j] && shared[i][j + 1] > shared[i + 1][j]) j++;
    const right = letter === copy[j];
    j += right ? 1 : 0;
    return { letter, right };
  });
  // Extra letters count against the copy too.
  const total = Math.max(text.replaceAll(" ", "").length, copy.length);
  return { letters, right: shared[0][0], total };
}
