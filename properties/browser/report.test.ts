// The report's page in Chromium, opened from a file.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { check, loadLanguage, merge } from '../../src/index.js';
import { writeReport } from '../../src/report/files.js';

const CHROMIUM = process.env.STEPCHECK_CHROMIUM ?? '/usr/bin/chromium';
const ODD = `</script><!-- <b id="injected">'&amp;\\ ]]> ${'long'.repeat(40)}`;
const ODD_FILE = `<b id='injected'>&amp;.sos`;
const WALK = `language walk
syntax W ::= Start | Middle | Fork | Left | value Done(String) | runtime Ghost
include ${JSON.stringify(ODD_FILE)}
# ${ODD}
rule start
  Start --> Middle
rule middle
  Middle --> Fork
rule left
  Fork --> Left
rule right
  Fork --> Done(${JSON.stringify(ODD)})
`;
const PART = 'rule finish\n  Left --> Done("")\nrule haunt\n  Ghost --> Start\n';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-browser-'));
let browser;

beforeAll(async () => {
  if (!existsSync(CHROMIUM)) throw new Error(`there is no ${CHROMIUM}; install Chromium, or set STEPCHECK_CHROMIUM`);
  writeFileSync(join(folder, 'walk.sos'), WALK);
  writeFileSync(join(folder, ODD_FILE), PART);
  // A saved counterexample is not shrunk, so its trace has some steps before the fork.
  mkdirSync(join(folder, 'counterexamples'));
  const saved = JSON.parse(readFileSync('properties/end-to-end/stored/counterexample-1.json', 'utf8'));
  writeFileSync(
    join(folder, 'counterexamples/start.json'),
    JSON.stringify({ ...saved, semantics: 'walk.sos', terms: [{ sort: 'W', term: 'Start' }] }),
  );
  const walk = await loadLanguage(join(folder, 'walk.sos'));
  await check(walk, { seed: `${ODD}\u0001`, runs: 30, only: ['determinism', 'sos-pam'], report: folder });
  await check(await loadLanguage('imp'), { seed: 'page', runs: 30, report: folder });
  const [merged] = merge([1, 2].map((index) => `properties/end-to-end/stored/report-1.${index}-of-2.json`));
  writeReport(merged, folder, 'merged');
  browser = await chromium.launch({ executablePath: CHROMIUM });
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Each test also fails if its page logs an error or asks for anything but itself. */
async function open(name, options = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  const url = pathToFileURL(join(folder, `${name}.html`)).href;
  const [errors, requests] = [[], []];
  page.on('console', (message) => errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('request', (request) => requests.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect({ errors, requests }).toEqual({ errors: [], requests: [url] });
  });
  await page.goto(url);
  return page;
}

const current = (page) => page.locator('[aria-current=step] pre').allInnerTexts();
const FORK = ['Left', `Done(${JSON.stringify(ODD)})`];

test('a trace opens where the runs part, side by side, and buttons step through it', async () => {
  const page = await open('walk');
  expect(await current(page)).toEqual(FORK);
  const [left, right] = await Promise.all([0, 1].map((i) => page.locator('.fork .cell').nth(i).boundingBox()));
  expect(right.y).toBe(left.y);
  expect(right.x).toBeGreaterThan(left.x + left.width);
  for (const [name, states] of [
    ['Back', ['Fork']],
    ['First', ['Start']],
    ['Next', ['Middle']],
    ['Last', ['Done("")']],
    ['Where they part', FORK],
  ]) {
    await page.getByRole('button', { name }).click();
    expect(await current(page), name).toEqual(states);
  }
  expect(await page.locator('.trace li:visible h4').allInnerTexts()).toEqual(['Step 2', 'Step 3: the runs part']);
});

test('the keyboard reaches a trace and steps through it, stopping at its ends', async () => {
  const page = await open('walk');
  for (let tabs = 0; tabs < 30 && (await page.locator('.trace:focus').count()) === 0; tabs++)
    await page.keyboard.press('Tab');
  for (const [key, states] of [
    ['Home', ['Start']],
    ['ArrowLeft', ['Start']],
    ['ArrowRight', ['Middle']],
    ['End', ['Done("")']],
    ['ArrowRight', ['Done("")']],
    ['ArrowLeft', FORK],
  ]) {
    await page.keyboard.press(key);
    expect(await current(page), key).toEqual(states);
  }
});

test('with nothing in focus, the arrows go to the trace in view', async () => {
  const page = await open('walk');
  await page.locator('.trace').scrollIntoViewIfNeeded();
  await page.keyboard.press('ArrowLeft');
  expect(await current(page)).toEqual(['Fork']);
});

test('without scripts, the whole trace shows', async () => {
  const page = await open('walk', { javaScriptEnabled: false });
  expect(await page.locator('.trace li:visible').count()).toBe(5);
});

test('markup in a seed, a comment, a string or a path stays text', async () => {
  const page = await open('walk');
  expect(await page.locator('#injected').count()).toBe(0);
  expect(await page.locator('script').count()).toBe(1);
  expect(await page.locator('#seed').textContent()).toBe(`${ODD}␁`);
  expect(await page.locator('#rules summary b').allTextContents()).toEqual(['All rules', 'walk.sos', ODD_FILE]);
  expect(await page.locator('.source').first().locator('code').allTextContents()).toEqual(WALK.trimEnd().split('\n'));
  expect((await page.locator('.drawing').allTextContents()).join()).toContain('Fork');
});

test('the JUnit file is XML that gives the text back', async () => {
  const page = await open('walk');
  const parsed = await page.evaluate(
    (xml) => {
      const root = new DOMParser().parseFromString(xml, 'text/xml');
      return {
        errors: root.querySelectorAll('parsererror').length,
        seed: root.querySelector('property').getAttribute('value'),
        failure: root.querySelector('[name=determinism] failure').textContent,
      };
    },
    readFileSync(join(folder, 'walk.junit.xml'), 'utf8'),
  );
  expect(parsed).toEqual({ errors: 0, seed: `${ODD}␁`, failure: expect.stringContaining(FORK[1]) });
});

test('the source has a count on each rule, and says what blocked one that never fired', async () => {
  const page = await open('walk');
  const { rules } = JSON.parse(readFileSync(join(folder, 'walk.json'), 'utf8'));
  await page.locator('.failure').getByRole('link', { name: 'right' }).click();
  expect(await page.locator(':target > *').allInnerTexts()).toEqual([
    '11',
    `${rules.find(({ name }) => name === 'right').fired}×`,
    'rule right',
  ]);
  expect(await page.locator('.source .unfired em').allInnerTexts()).toEqual(['never fired: no run got to a `Ghost`']);
});

test.each(['walk', 'imp', 'merged'])('%s fits a window of 380 px, with everything unfolded', async (name) => {
  const page = await open(name, { viewport: { width: 380, height: 700 } });
  await page.locator('details').evaluateAll((all) => all.forEach((details) => (details.open = true)));
  expect(await page.locator('#programs .plots svg').count()).toBe(4);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380);
});

test('the page follows the colour scheme', async () => {
  const page = await open('imp');
  const brightness = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const { color, backgroundColor } = await page.evaluate(() => ({ ...getComputedStyle(document.body) }));
    return [color, backgroundColor].map((rgb) => Number(/\d+/.exec(rgb)[0]) > 128);
  };
  expect([await brightness('light'), await brightness('dark')]).toEqual([
    [false, true],
    [true, false],
  ]);
});
