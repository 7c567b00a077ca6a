/** Opens links, and reads what the controls then say. */

import assert from "node:assert/strict";

import { follow } from "../browser.js";

/** What a setting's controls say, in the words of a link. */
function shownValue(page, name) {
  return page.$$eval(`[name=${name}]`, (controls) => {
    const [first] = controls;
    if (first.type === "checkbox" && !first.hasAttribute("value")) return first.checked ? "1" : "0";
    const chosen = ["radio", "checkbox"].includes(first.type) ? controls.filter((own) => own.checked) : [first];
    return chosen.map((own) => own.value).join();
  });
}

/** Opens a link, and checks that the controls show `expected`, which is written like one. */
export async function assertOpens(page, link, expected = link) {
  const report = await follow(page, link);
  assert.equal(await page.textContent("#link-notes"), "", link);
  for (const [name, value] of new URLSearchParams(expected))
    assert.equal(await shownValue(page, name), value, `${name} of #${link}`);
  return report;
}
