// The playground in Chromium. `STEPCHECK_SCREENSHOTS=DIR` keeps a picture of each view.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/corpora.js';

const BIN = join(ROOT, 'dist/cli/bin.js');
const folder = mkdtempSync(join(tmpdir(), 'stepcheck-playground-'));
let browser, server, address;

beforeAll(async () => {
  execFileSync('npm', ['run', '-s', 'build'], { cwd: ROOT });
  server = spawn(process.execPath, [BIN, 'playground', '--port', '0']);
  [address] = /http:\S+/.exec(String(await once(server.stdout, 'data')));
  browser = await chromium.launch({ executablePath: process.env.STEPCHECK_CHROMIUM ?? '/usr/bin/chromium' });
}, 600_000);

afterAll(async () => {
  server?.kill();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** A page with storage of its own, on which any error, and any request to another host, fails the test. */
async function open(url = address, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 760 }, ...options });
  const [page, troubles] = [await context.newPage(), []];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => troubles.push(error));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  page.on('dialog', (dialog) => troubles.push(dialog.message()));
  context.on('request', (request) => request.url().startsWith(new URL(url).origin) || troubles.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(troubles).toEqual([]);
  });
  await page.goto(url);
  return page;
}

async function type(page, label, text) {
  await page.getByRole('textbox', { name: label }).focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

const picture = (page, name) =>
  process.env.STEPCHECK_SCREENSHOTS &&
  page.screenshot({ path: join(process.env.STEPCHECK_SCREENSHOTS, `${name}.png`), fullPage: true });
const shown = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const tab = (page, name) => page.getByRole('tab', { name }).click();
const STLC = readFileSync(join(ROOT, 'corpora/stlc/stlc.sos'), 'utf8');
const PASSES = /^\d+ passed(, \d+ skipped)?, on/;

test('a slip is planted, shown, shared and mended', async () => {
  const page = await open();
  await shown(page, '#status', PASSES);
  await type(page, 'Semantics', STLC.replace('Snd(Pair(v, w)) --> w', 'Snd(Pair(v, w)) --> v'));
  await shown(page, '.failure', /preservation fails.*snd/);
  await shown(page, '.cm-lintRange-error', 'snd');
  await page.locator('#semantics .cm-scroller').evaluate((scroller) => scroller.scrollTo(0, 0));
  await picture(page, 'verdicts');
  await page.getByRole('button', { name: 'Share' }).click();
  await page.getByLabel('Link').waitFor();
  const other = await open(await page.getByLabel('Link').inputValue());
  await shown(other, '.failure', 'preservation fails');
  await other.close();

  await page.reload();
  await shown(page, '.failure', 'preservation fails');
  await type(page, 'Semantics', STLC);
  await shown(page, '#status', PASSES);
  expect(await page.locator('.failure').count()).toBe(0);
});

test('mistakes are marked, and listed with their lines', async () => {
  const page = await open();
  await type(
    page,
    'Semantics',
    STLC.replace('Num(add(m, n))', 'Num(ad(m, n))').replace('Fst(Pair(v, w))', 'Fst(Pear(v, w))'),
  );
  await shown(page, '.mistakes', /unknown function `ad`.*unknown constructor `Pear`/);
  await page.getByRole('button', { name: 'Line 26' }).click();
  await shown(page, '.cm-activeLine .cm-lintRange-error', 'Pear');
  await picture(page, 'mistakes');
});

test('each view shows the program, by keyboard alone', async () => {
  const page = await open(address, { colorScheme: 'dark' });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await type(page, 'Program', '(λx:int. x + x) (1 + 2)');
  await press('Tab', 'Enter', 'Tab', 'ArrowRight');
  await shown(page, '#shown', 'Step 0 of 3');
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Enter', 'Enter');
  await shown(page, '.state', '3 + 3');
  await press('Shift+Tab', 'Enter');
  await shown(page, '.state', '(λx:int. x + x) 3');
  for (const machine of ['pam', 'am']) {
    await page.getByLabel('Machine').press('ArrowDown');
    await shown(page, '#shown[aria-busy=false] .state', machine === 'pam' ? /↓$/ : /⟩$/);
  }
  await page.getByRole('slider').press('ArrowRight');
  await picture(page, 'steps');

  await page.getByRole('tab', { name: 'Steps' }).press('ArrowRight');
  await shown(page, '.conclusion', '{} ⊢ (λx:int. x + x) (1 + 2) : int');
  await picture(page, 'derivation');
  await page.getByLabel('Of').press('End');
  await shown(page, '.premises .conclusion', '1 + 2 ⟶ 3');
  for (const [from, name, caption] of [
    ['Derivation', 'flow', 'Control flow of main'],
    ['Control flow', 'states', '4 states and 1 outcome'],
  ]) {
    await page.getByRole('tab', { name: from }).press('ArrowRight');
    await page.getByAltText(caption).waitFor();
    await expect.poll(() => page.getByAltText(caption).evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
    await picture(page, name);
  }
});

test('each language of the menu loads and has its states, and each slip is found', async () => {
  const page = await open(address, { viewport: { width: 360, height: 700 } });
  const { examples } = await (await fetch(`${address}site.json`)).json();
  for (const { id, group } of examples) {
    await tab(page, group === 'Textbook' ? 'States' : 'Verdicts');
    await page.getByLabel('Language').selectOption(id);
    await shown(page, group === 'Textbook' ? '#shown[aria-busy=false] img' : '#verdicts[aria-busy=false] .failure');
    expect(await page.evaluate('document.documentElement.scrollWidth'), id).toBe(360);
  }
  await picture(page, 'narrow');
});

test('a semantics that loops leaves the page alive, and can be stopped', async () => {
  const page = await open();
  const slow = 'function f(Int): Int\n f(0) = 0\n f(n) = add(f(sub(n, 1)), f(sub(n, 1)))';
  await type(
    page,
    'Semantics',
    `language spin\nsyntax E ::= Spin(Int)\n${slow}\nrule spin  Spin(n) --> Spin(f(add(20, mod(n, 1))))`,
  );
  await type(page, 'Program', 'Spin(0)');
  await tab(page, 'Steps');
  await page.waitForTimeout(1500);
  await page.getByRole('button', { name: 'Stop' }).click();
  await shown(page, '#shown', 'Stopped.');
  await page.getByRole('button', { name: 'Reset' }).click();
  await shown(page, '#shown', 'Step 0');
});

test('what comes from a link stays text, and a damaged link says so', async () => {
  const markup = '</script><img src=x id=injected onerror=alert(1)>';
  const page = await open();
  const text = JSON.stringify(markup);
  await type(
    page,
    'Semantics',
    `language odd\nsyntax E ::= Go | value Say(String)\nrule a  Go --> Say(${text})\nrule b  Go --> Say("")`,
  );
  await type(page, 'Program', 'Go');
  await page.getByRole('button', { name: 'Share' }).click();
  await page.getByLabel('Link').waitFor();
  const link = await page.getByLabel('Link').inputValue();
  const other = await open(link);
  await shown(other, '.failure', markup);
  for (const [name, selector] of [
    ['Derivation', '.conclusion'],
    ['States', '#shown img'],
  ]) {
    await tab(other, name);
    await shown(other, selector);
    expect(await other.locator('#injected').count()).toBe(0);
  }
  await type(other, 'Semantics', 'language code\ncompanion "x.ts"\nsyntax E ::= value A');
  await shown(other, '#shown', 'needs Node.js');
  await shown(await open(link.slice(0, -9)), '#notice', 'damaged');
});

test('the static files of a language in several files work in a folder of any host', async () => {
  const site = join(folder, 'site');
  writeFileSync(join(folder, 'rules.sos'), 'rule twice  Twice(e) --> Add(e, e)');
  writeFileSync(join(folder, 'stlc.sos'), STLC);
  writeFileSync(
    join(folder, 'mine.sos'),
    'language mine extends "stlc.sos"\nsyntax Exp ::= ... | Twice(Exp)\ninclude "rules.sos"',
  );
  execFileSync(process.execPath, [BIN, 'playground', join(folder, 'mine.sos'), '--output', site]);
  const host = createServer(({ url }, response) => {
    const name = readdirSync(site).find((each) => each === basename(url)) ?? 'index.html';
    response.setHeader('Content-Type', name.endsWith('.js') ? 'text/javascript' : `text/${name.split('.')[1]}`);
    response.end(readFileSync(join(site, name)));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => host.close());
  await once(host, 'listening');
  const page = await open(`http://127.0.0.1:${host.address().port}/some/class/`);
  await type(page, 'Program', 'Twice(Num(4))');
  await tab(page, 'Steps');
  await shown(page, '#shown', 'Step 0 of 2');
});

test('the command overwrites no other page, and serves only its own files under its own name', async () => {
  writeFileSync(join(folder, 'index.html'), 'mine');
  const attempt =
    (...args) =>
    () =>
      execFileSync(process.execPath, [BIN, 'playground', ...args], { stdio: 'pipe' });
  expect(attempt('--output', folder)).toThrow('would be lost');
  expect(attempt('tiger', '--output', join(folder, 'tiger'))).toThrow('no native functions');
  expect(attempt('--port', new URL(address).port)).toThrow('is in use');
  const statusOf = async (options) => (await once(get(address, options), 'response'))[0].resume().statusCode;
  expect(await statusOf({ path: '/../package.json' })).toBe(404);
  expect(await statusOf({ headers: { host: 'example.invalid' } })).toBe(403);
});
