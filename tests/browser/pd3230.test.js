// The PD 3230: its variables, its calculator, and why it has no Mirror.

import assert from "node:assert/strict";
import { pageTests, until } from "./harness.js";

const test = pageTests();
const fragment = "#pd3230";

const valueOf = async (ui, name) => parseFloat(await ui.page.locator(`[data-name="${name}"] :is(.value, dd)`).filter({ visible: true }).innerText());
const reaches = (ui, name, number, tolerance = 0.05) => until(() => valueOf(ui, name), (value) => Math.abs(value - number) <= tolerance);
const toggle = (ui, name) => ui.page.getByRole("switch", { name, exact: true }).click();

test(
  "it is calibrated by writing NetWeight, directly and over P-NET",
  async (ui) => {
    await ui.factory();
    await ui.field("Speed").selectOption("10");
    // Three cells of 250 kg give 2 mV/V at 750 kg, so the factory's 600 kg read a fifth too little.
    await ui.page.evaluate(() => window.scaletwin.run("set cell-capacity 250\nset dead-load 90\nwait 5 s"));
    await reaches(ui, "net-weight", 90 * 0.8 - 60);
    await ui.enter("FullScale", "750");
    await ui.page.getByRole("alert").getByText(/WriteEnable/).waitFor();

    await toggle(ui, "WriteEnable");
    await ui.enter("NetWeight", "0");
    await reaches(ui, "net-weight", 0);
    await ui.enter("Test weights", "150");
    await ui.page.evaluate(() => window.scaletwin.run("wait 5 s"));
    await reaches(ui, "net-weight", 120);
    await ui.field("Write over P-NET").check();
    await ui.enter("NetWeight", "150");
    await reaches(ui, "full-scale", 750, 0.2);
    await reaches(ui, "zero-point", 90);
    await toggle(ui, "WriteEnable");

    await ui.enter("Test weights", "400");
    await reaches(ui, "net-weight", 400, 0.1);
    await ui.field("Show").selectOption("Writes");
    await ui.page.getByRole("listbox").getByText(/NetWeight.*150.*assumed/).waitFor();
  },
  { fragment },
);

test(
  "a program is mended by its errors, outlasts a reload, and goes step by step",
  async (ui) => {
    await ui.factory();
    await ui.click("Editor");
    await ui.field("Program").fill("Move 6,Acc\nMull <b>7\nMove Acc,UniversalA");
    await ui.page.getByRole("list", { name: "Errors" }).getByText(/^Line 2: /).waitFor();
    assert.ok(await ui.button("Load it").isDisabled());
    await ui.field("Program").fill("Move 6,Acc\nMul 7\nMove Acc,UniversalA");
    await ui.page.reload();
    await ui.click("Editor");
    await ui.sees("Not loaded yet");
    await ui.click("Load it");
    await ui.sees("The program is in the module");
    assert.match(await ui.download("Save"), /^Move 6,Acc\nMul 7/);

    await ui.click("Calculator");
    for (const acc of [6, 42]) {
      await ui.click("Single step");
      await reaches(ui, "acc", acc, 0);
    }
    assert.match(await ui.page.locator(".program [aria-current]").innerText(), /UniversalA/);
    await ui.click("Single step");
    await ui.click("Variables");
    await ui.click("Channel 9: Calculator");
    await reaches(ui, "universal-a", 42, 0);
  },
  { fragment },
);

test(
  "the demo doses by itself, a stuck valve shows as an error, and the page says why there is no Mirror",
  async (ui) => {
    await ui.sees(/76[ ,]?800/);
    assert.equal(await ui.page.evaluate(() => window.scaletwin.state().mode), "simulate");
    assert.equal(await ui.button("Mirror").count(), 0);
    await ui.field("Speed").selectOption("10");
    await ui.click("Dosing");
    await reaches(ui, "universal1", 150, 0.5);
    await ui.click("Faults");
    await ui.page.locator("[data-name=coarse-stuck] input").check();
    await ui.light("LED Error: on");
    await ui.click("Errors");
    await ui.page.getByRole("row", { name: /Digital_IO_1.*FeedBackError/ }).waitFor();
    await ui.click("Why no Mirror?");
    await ui.page.getByRole("dialog").getByText(/ninth bit/).waitFor();
  },
  { fragment: "#pd3230/mirror" },
);
