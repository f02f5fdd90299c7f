// The trace: filters, captures, and a million frames. And the API.

import assert from "node:assert/strict";
import { pageTests, until } from "./harness.js";

const test = pageTests();
const rows = (ui) => ui.page.getByRole("listbox").locator(".summary").allInnerTexts();

test("line faults show in the diagnosis and under the filters, and the trace becomes a script", async (ui) => {
  await ui.page.getByRole("link", { name: "Micro-Tech 2000" }).click();
  await ui.factory();
  await ui.sees(/^\d+\.\d ms$/);
  await ui.click("Line faults");
  await ui.field("Bad checksum").check();
  await ui.click("! Wrong checksums");
  await ui.sees("a checksum that does not fit");
  await ui.click("Line faults");
  await ui.field("Bad checksum").uncheck();
  await ui.click("Trace");
  await ui.field("Show").selectOption("Errors only");
  await until(() => rows(ui), (all) => all.some((row) => row.startsWith("Wrong CRC")) && !all.some((row) => row.startsWith("Display")));
  await ui.field("Show").selectOption("All");
  await ui.field("Search").fill("03 00 5e");
  await until(() => rows(ui), (all) => all.length > 0 && all.every((row) => row.startsWith("Read Rate")));
  await ui.field("Search").fill("");
  await ui.click("Save…");
  const script = await ui.download("Script", ui.page.getByRole("dialog"));
  await ui.click("Script");
  await ui.field("Script").fill(script);
  await ui.click("Run script");
  await ui.sees("Passed");
});

test("pasted hex is decoded, and a damaged byte is named", async (ui) => {
  await ui.page.getByRole("link", { name: "Micro-Tech 2000" }).click();
  await ui.click("Listen");
  await ui.field("Hex bytes").fill("10:00:00.100 TX 0x01,0x03,0x00,0x6C,0x00,0x02,0x04,0x16\n10:00:00.150 RX 01H 03H 04H 00H 00H 42H C8H CBH 05H");
  await ui.click("Decode");
  await ui.sees("50.0 ms");
  assert.deepEqual(await rows(ui), ["Read Batch set point", "Batch set point 100"]);
  await ui.field("Hex bytes").fill("01 03\n01 <b>03 0G\n01 03 0G");
  await ui.click("Decode");
  await ui.sees('line 3: "0G" is no byte');
  assert.equal((await rows(ui)).length, 2);
});

test("a capture past the cap keeps a million frames, says so, and scrolls to any of them", async (ui) => {
  await ui.click("Listen");
  const pair = (weight) => `\nW\r\n 1G  ${String(weight).padStart(10)}kg \r`;
  const buffer = Buffer.from(Array.from({ length: 500_100 }, (_, weight) => pair(weight)).join(""));
  await ui.open("Open a capture…", { name: "shift.bin", mimeType: "application/octet-stream", buffer });
  await ui.sees("The last 1,000,000; 200 older ones are gone");
  const list = ui.page.getByRole("listbox");
  assert.equal((await rows(ui)).at(-1), "500099 kg gross");
  await list.press("Home");
  await until(() => rows(ui), (all) => all[1] === "100 kg gross");
  await list.hover();
  await ui.page.mouse.wheel(0, 260);
  await until(() => rows(ui), (all) => all[1] === "105 kg gross");
  await list.evaluate((list) => (list.scrollTop = list.scrollHeight / 2));
  const middle = await until(() => rows(ui), (all) => parseInt(all.find((row) => row.endsWith("gross"))) > 249_000);
  assert.ok(middle.length < 40 && parseInt(middle.find((row) => row.endsWith("gross"))) < 251_000, `${middle}`);
  await ui.field("Search").fill("314159 kg");
  await ui.sees("1 / 1,000,000");
  assert.deepEqual(await rows(ui), ["314159 kg gross"]);
});

test(
  "the API runs scripts, reads values and tells subscribers",
  async (ui) => {
    await ui.factory();
    const seen = await ui.page.evaluate(async () => {
      const { scaletwin } = window;
      const problem = (call) => {
        try {
          call();
        } catch (error) {
          return error.message;
        }
      };
      const told = [];
      const end = scaletwin.subscribe(["gross", "standstill"], (values) => told.push(values));
      scaletwin.run("load 1234 kg\nwait 5 s");
      await new Promise((resolve) => scaletwin.subscribe("gross", resolve));
      end();
      const display = scaletwin.panel().display;
      scaletwin.run("load 5 kg\nwait 5 s");
      await new Promise((resolve) => scaletwin.subscribe("gross", resolve));
      const problems = [() => scaletwin.run("expect value gross 6"), () => scaletwin.get("grosss"), () => scaletwin.run(5)].map(problem);
      return { told, display, problems, ready: window.wasReady, name: scaletwin.names().find(({ name }) => name === "load") };
    });
    assert.deepEqual(seen, {
      told: [{ gross: 1234, standstill: true }],
      display: ["1234 kg"],
      problems: ["line 1: expected gross to be 6, but it is 5 kg", 'there is no value "grosss"; scaletwin.names() lists them', "this takes a string"],
      ready: true,
      name: { name: "load", role: "setting", label: "Load", unit: "kg" },
    });
  },
  { init: () => window.addEventListener("scaletwin-ready", () => (window.wasReady = true)) },
);
