// Storage that fails, two tabs at once, and a panic. None may lose anything silently.

import assert from "node:assert/strict";
import { drive, pageTests } from "./harness.js";

const test = pageTests();

async function setStepwidth(ui, width) {
  await ui.field("Stepwidth").selectOption(width);
  await ui.click(/^Download/);
  await ui.sees(`3000 kg × ${width} kg`);
}

test(
  "a stored station that cannot be read is left untouched",
  async (ui) => {
    const stored = () => ui.page.evaluate(() => JSON.parse(localStorage["scaletwin.pr5211"]).version);
    await ui.sees("the file has format version 9");
    await ui.factory();
    assert.equal(await stored(), 9);
    await ui.click("Discard it");
    assert.equal(await stored(), 1);
  },
  { init: () => localStorage.setItem("scaletwin.pr5211", '{"format":"scaletwin-memory","version":9}') },
);

test(
  "full storage is reported",
  async (ui) => {
    await ui.factory();
    await ui.sees("This browser does not keep your changes");
  },
  {
    init: () =>
      (Storage.prototype.setItem = () => {
        throw new DOMException("It is full.", "QuotaExceededError");
      }),
  },
);

test(
  "with storage blocked the page works, says so, and the data set can be saved",
  async (ui) => {
    await ui.factory();
    await setStepwidth(ui, "5");
    await ui.sees("This browser does not keep your changes");
    assert.equal(JSON.parse(await ui.download("Save")).format, "scaletwin-dataset");
  },
  {
    init: () =>
      Object.defineProperty(window, "localStorage", {
        get() {
          throw new DOMException("Access is denied.", "SecurityError");
        },
      }),
  },
);

test("of two tabs, neither overwrites the other's station unasked", async (first) => {
  await first.factory();
  const second = await drive(await first.page.context().newPage(), first.url);
  await second.shows("0 kg");
  await setStepwidth(first, "5");
  await setStepwidth(second, "2");
  await second.sees("Another tab has stored its own station");
  await second.click("Go on with the other tab's");
  await second.sees("3000 kg × 5 kg");

  await setStepwidth(second, "10");
  await setStepwidth(first, "20");
  await first.click("Store this one instead");
  await second.page.reload();
  await second.sees("3000 kg × 20 kg");
  second.check();
});

test(
  "after a panic the page says so, and offers the last saved state",
  async (outer) => {
    const ui = await drive(await outer.page.context().newPage(), outer.url);
    await ui.factory();
    await setStepwidth(ui, "5");
    // Yew panics when the browser will not make an element.
    await ui.page.evaluate(() => {
      document.createElement = () => {
        throw new Error("No.");
      };
    });
    await ui.click("Share");
    await ui.sees("Scaletwin has stopped");
    await ui.sees(/panicked at/);
    assert.equal(JSON.parse(await ui.download("Save that state as a file")).format, "scaletwin-memory");
    await ui.click("Go on from the last saved state");
    await ui.sees("3000 kg × 5 kg");
  },
  { fragment: "#connect" },
);
