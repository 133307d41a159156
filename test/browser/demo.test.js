// `npm start`, used as a newcomer would. The tests follow one visit, and so build on each other.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { launch } = require('../../dev/editor');
const { ROOT, tempFolder, waitFor } = require('../../dev/n8n');
const { send } = require('../../dev/n8n/http');

const HOSTILE = '<img src=x onerror=alert(1)> & "Co"';

const temporaryFiles = tempFolder('demo');
const requested = [];
const problems = [];
let [demo, address, browser, page] = [];
let printed = '';

beforeAll(async () => {
	const env = { ...process.env, TMPDIR: temporaryFiles };
	demo = spawn(process.execPath, ['scripts/demo.js'], { cwd: ROOT, env });
	for (const stream of [demo.stdout, demo.stderr]) stream.on('data', (text) => (printed += text));
	[, address] = await waitFor('the address', () => /Open (http:\S+)/.exec(printed));

	browser = await launch();
	const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
	context.setDefaultTimeout(120_000);
	await context.route(
		(url) => url.hostname !== '127.0.0.1',
		(route) => route.abort(),
	);
	page = await context.newPage();
	page.on('request', (request) => requested.push(request.url()));
	page.on('pageerror', (error) => problems.push(error.message));
	page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
	await page.goto(address);
});

afterAll(async () => {
	demo.kill();
	await browser?.close();
});

const button = (name, within = page) => within.getByRole('button', { name, exact: true });
const customer = (name) => page.getByRole('group', { name, exact: true });
const panel = (name) => page.getByRole('region', { name }).last();
const entry = (name, text) => panel(name).locator('li, tr').filter({ hasText: text });
const status = (text) => page.getByRole('status').getByText(text).waitFor();
const focusedText = () => page.locator(':focus').innerText();
const readScene = async () => (await (await fetch(`${address}/state`)).json()).scene;

/** Waits for a result and for the link to its execution, and gives the result's text. */
async function linked(result, workflow) {
	await result.getByRole('link', { name: workflow }).waitFor();
	return await result.innerText();
}

async function pollNow() {
	await button('Poll now').click();
	await status('n8n has polled.');
}

async function tabTo(target) {
	await target.waitFor();
	for (let presses = 0; presses < 60; presses++) {
		await page.keyboard.press('Tab');
		if ((await target.and(page.locator(':focus')).count()) > 0) return;
	}
	throw new Error(`The Tab key does not reach ${target}`);
}

test('the page tells how far the start has come, and then opens the business', async () => {
	await page.locator('[aria-current=step]').getByText('Starting n8n').waitFor();
	await page.getByRole('status').getByText('Ready.').waitFor({ timeout: 400_000 });
	expect(await page.getByRole('heading', { level: 1 }).innerText()).toContain('Pretend');
	expect(await page.locator('#tour .done').count()).toBe(0);
});

test('a declined card becomes a mail and a message, and the page tells how long that takes', async () => {
	await button('Card declines', customer('Ada Example')).click();
	await page
		.getByRole('timer')
		.getByText(/next poll, in \d+\ss|polling now/)
		.waitFor();
	await pollNow();
	expect(await linked(entry('Mail', 'ada@example.com'), 'Failed Payment')).toMatch(
		/did not go through.*Hello Ada Example,.*79\.00 EUR/s,
	);
	expect(await linked(entry('Slack', '#payments'), 'Failed Payment')).toMatch(
		/79\.00 EUR.*failed for Ada Example/,
	);
	expect(await page.getByRole('log').textContent()).toContain('Mail to ada@example.com');
});

test('a refund is asked for and approved by keyboard, and the focus stays where it is', async () => {
	await tabTo(button('Ask for a refund', customer('Ben Sample')));
	await page.keyboard.press('Enter');
	const request = entry('Slack', '#refund-approvals');
	expect(await linked(request, 'Refund With Approval')).toContain('149.00 EUR to Ben Sample');
	expect(await focusedText()).toBe('Ask for a refund');

	await tabTo(button('Refund', request));
	await page.keyboard.press('Space');
	expect(await linked(entry('Slack', '#refunds'), 'Refund With Approval')).toContain(
		'Refunded 149.00 EUR to Ben Sample',
	);
	await status('You chose "Refund"');
	expect(await focusedText()).toBe('Refund');
	expect(await button('Decline', request).isDisabled()).toBe(true);
});

test('the ledger holds the failed payment and the refund, and the CRM knows who is past due', async () => {
	await pollNow();
	expect(await linked(entry('Ledger', 'payment.failed'), 'Ledger')).toContain('Ada Example');
	expect(await linked(entry('Ledger', 'payment.refunded'), 'Ledger')).toMatch(
		/Ben Sample.*-149 EUR/s,
	);
	expect(await linked(entry('Contacts', 'Ada Example'), 'HubSpot')).toMatch(
		/Studio\s+past_due\s+79\.00 EUR/,
	);
});

test('the revenue report adds up the plans, and ends the four things to try', async () => {
	await button('Ask for the revenue report').click();
	expect(await linked(entry('Slack', /#revenue.*EUR/s), 'Revenue Report')).toContain('228.00 EUR');
	await linked(entry('Slack', /#revenue.*49\.00 USD/s), 'Revenue Report');
	expect(await page.locator('#tour .done').count()).toBe(4);
});

test('a name that looks like markup stays text, and a narrow window needs no sideways scrolling', async () => {
	await page.getByLabel("A new customer's name").fill(HOSTILE);
	await page.keyboard.press('Enter');
	await status(HOSTILE);
	await pollNow();
	await page.getByRole('heading', { name: HOSTILE }).waitFor();
	await linked(entry('Ledger', 'onerror=alert(1)'), 'Ledger');
	await linked(entry('Contacts', HOSTILE), 'HubSpot');
	await linked(entry('Slack', 'onerror=alert(1)'), 'Payments to Slack');
	expect(await page.locator('img').count()).toBe(0);

	await page.setViewportSize({ width: 320, height: 640 });
	expect(await page.locator('html').evaluate((html) => html.scrollWidth)).toBe(320);
	await page.setViewportSize({ width: 1440, height: 900 });
});

test('a link opens its execution in n8n with no login, and the list there begins with Start Here', async () => {
	const opening = page.waitForEvent('popup');
	await entry('Mail', 'ada@example.com').getByRole('link').click();
	const editor = await opening;
	await editor.getByTestId('execution-preview-id').waitFor();
	await editor.getByTestId('canvas-node').getByText('Send Email').first().waitFor();
	expect(editor.url()).toMatch(/\/workflow\/\w+\/executions\/\d+$/);

	const list = await editor.request.get(
		new URL('/rest/workflows?sortBy=updatedAt:desc', editor.url()).href,
	);
	const names = (await list.json()).data.map(({ name }) => name);
	expect([names[0], names.length]).toEqual(['Start Here', 9]);
	await editor.close();
});

test('another site can give no command, read nothing and get no login', async () => {
	const body = JSON.stringify({ customer: 'ben@example.com' });
	const site = http.createServer((_, response) => response.end('Another site'));
	await once(site.listen(0, '127.0.0.1'), 'listening');
	const other = await browser.newPage();
	await other.goto(`http://127.0.0.1:${site.address().port}`);
	const answered = other.waitForResponse(`${address}/commands/cancel`);
	await other.evaluate(
		([url, body]) => fetch(url, { method: 'POST', mode: 'no-cors', body }).catch(() => {}),
		[`${address}/commands/cancel`, body],
	);
	expect((await answered).status()).toBe(403);
	await other.close();
	site.close();

	const host = `billing.example.com:${new URL(address).port}`;
	for (const [method, route, headers] of [
		['POST', '/commands/cancel', {}],
		['POST', '/commands/cancel', { origin: 'null' }],
		['POST', '/commands/cancel', { host, origin: `http://${host}` }],
		['GET', '/state', { host }],
		['GET', '/n8n/home/workflows', { 'sec-fetch-site': 'cross-site' }],
	]) {
		const reply = await send(method, address + route, method === 'POST' ? body : '', { headers });
		expect([reply.status, reply.headers['set-cookie']]).toEqual([403, undefined]);
	}
	expect((await readScene()).customers[1]).toMatchObject({
		name: 'Ben Sample',
		standing: 'Paying',
	});
});

test.each([
	['pay', '{', 'must be JSON'],
	['pay', '{"customer":"nobody@example.com"}', 'no such customer'],
	['refund', '{"customer":"ben@example.com"}', 'not possible for Ben Sample'],
	['sign-up', '{"name":" "}', 'Enter a name'],
	['answer', '{"message":"length"}', 'no such button'],
	['constructor', '{}', 'no command'],
])('the command %s with %s is refused with its cause', async (command, body, cause) => {
	const headers = { origin: address };
	const reply = await send('POST', `${address}/commands/${command}`, body, { headers });
	expect([reply.status, reply.text]).toEqual([400, expect.stringContaining(cause)]);
});

test('no execution has failed, and the page has loaded nothing from elsewhere', async () => {
	expect((await readScene()).failed).toEqual([]);
	expect(problems).toEqual([]);
	expect([...new Set(requested.map((url) => new URL(url).origin))]).toEqual([address]);
});

test('Ctrl-C ends n8n and removes its data, and the page says so', async () => {
	const [, n8n] = /n8n, which is at (http:[\d./:]+\d)/.exec(printed);
	expect(fs.readdirSync(temporaryFiles)).toContainEqual(expect.stringMatching(/^billing-n8n/));
	demo.kill('SIGINT');
	expect(await once(demo, 'exit')).toEqual([0, null]);
	await expect(send('GET', n8n)).rejects.toThrow('ECONNREFUSED');
	expect(fs.readdirSync(temporaryFiles).filter((name) => name.startsWith('billing-'))).toEqual([]);
	await status('The demo has stopped');
});
