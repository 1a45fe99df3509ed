// Practice in receiving: hear some text, and type it back.
import { create, find, setText } from "../dom.js";
import { Sidetone } from "../keying/sidetone.js";
import { remembered } from "../preferences.js";
import { EXERCISES, markCopy, timeMarks } from "./exercises.js";

const LEAD_IN_S = 0.6;
const MAX_RESULTS = 50;

/**
 * Gives a function that ends the sound.
 * @param {() => number} wpm
 */
export function setUpEarPractice(wpm) {
  const kind = remembered("exercise", find("#exercise", HTMLSelectElement));
  const stretch = remembered("stretch", find("#stretch", HTMLSelectElement));
  const answer = find("#answer", HTMLInputElement);
  const tone = new Sidetone();
  const score = { right: 0, total: 0 };
  let text = "";

  function play() {
    text ||= EXERCISES[kind.value]();
    tone.silence();
    for (const { startS, endS } of timeMarks(text, wpm(), Number(stretch.value))) {
      tone.key(true, LEAD_IN_S + startS);
      tone.key(false, LEAD_IN_S + endS);
    }
    setText(find("#play"), "Again");
    answer.focus();
  }

  function check() {
    const { letters, right, total } = markCopy(text, answer.value);
    const marked = letters.map((each) =>
      each.right || each.letter === " " ? each.letter : create("mark", {}, each.letter),
    );
    const verdict = right === total ? "right" : `you typed ${answer.value.toUpperCase()}`;
    const results = find("#results");
    results.prepend(create("p", {}, create("span", {}, ...marked), create("small", {}, verdict)));
    results.children[MAX_RESULTS]?.remove();
    score.right += right;
    score.total += total;
    setText(find("#score"), `${score.right} of ${score.total} letters right`);
    text = answer.value = "";
  }

  find("#play").onclick = play;
  kind.addEventListener("change", () => (text = ""));
  find("#by-ear form").addEventListener("submit", (event) => {
    event.preventDefault();
    if (text && answer.value.trim()) check();
    play();
  });
  return () => tone.silence();
}
