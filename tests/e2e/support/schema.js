// Holds traffic against the schemas in proto/.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import Ajv from "ajv";

// The schema leaves room for later fields. Here, a field that it does not name is a failure.
const closed = (_, value) =>
  value?.properties ? { ...value, additionalProperties: false } : value;
const read = (name) =>
  JSON.parse(readFileSync(new URL(`../../../proto/${name}`, import.meta.url), "utf8"), closed);
const ajv = new Ajv()
  .addSchema(read("schema.json"), "brass")
  .addSchema(read("keying.schema.json"), "keying");

/** Returns the value. Without a definition's name, it must be a server's message. */
export function assertValid(value, definition) {
  const schema = /^(key|rig|practice|robot)_/.test(value?.type) ? "keying" : "brass";
  const valid = ajv.validate(definition ? `${schema}#/definitions/${definition}` : schema, value);
  if (!valid) assert.fail(`${JSON.stringify(value)}: ${ajv.errorsText()}`);
  return value;
}
