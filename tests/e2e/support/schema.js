// Holds traffic against proto/schema.json.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import Ajv from "ajv";

// The schema leaves room for later fields. Here, a field that it does not name is a failure.
const closed = (_, value) =>
  value?.properties ? { ...value, additionalProperties: false } : value;
const text = readFileSync(new URL("../../../proto/schema.json", import.meta.url), "utf8");
const ajv = new Ajv().addSchema(JSON.parse(text, closed), "brass");

/** Returns the value. Without a definition's name, it must be a server's message. */
export function assertValid(value, definition) {
  const valid = ajv.validate(definition ? `brass#/definitions/${definition}` : "brass", value);
  if (!valid) assert.fail(`${JSON.stringify(value)}: ${ajv.errorsText()}`);
  return value;
}
