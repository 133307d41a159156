// n8n's editor in the machine's Chromium, for the browser tests and the screenshots.
const fs = require('node:fs');
const path = require('node:path');
const { chromium, selectors } = require('playwright-core');
const { HOST } = require('./n8n/ports');

selectors.setTestIdAttribute('data-test-id');

function findChromium() {
	const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
		['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
	);
	const found = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
	if (!found) throw new Error('Install Chromium, or set CHROMIUM to its path.');
	return found;
}

// A Playwright route could keep the pages on loopback too, but it turns the browser's cache off.
const LOOPBACK_ONLY = [
	`--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${HOST}`,
	'--no-proxy-server',
];

const settings = () => ({
	executablePath: findChromium(),
	args: ['--disable-gpu', ...LOOPBACK_ONLY],
});

const launch = () => chromium.launch(settings());

/** A browser with a throwaway profile, whose cache spares each page the compiling of the editor. */
const launchForEditor = () =>
	chromium.launchPersistentContext('', { ...settings(), viewport: { width: 1440, height: 900 } });

/** A signed-in page in a browser from `launchForEditor`. It finds nothing that an earlier page stored. */
async function openEditor(browser, n8n, { theme = 'light', route = '/workflow/new' } = {}) {
	const page = await browser.newPage();
	page.setDefaultTimeout(60_000);
	await page.emulateMedia({ colorScheme: theme });
	const devTools = await browser.newCDPSession(page);
	await devTools.send('Storage.clearDataForOrigin', {
		origin: n8n.url,
		storageTypes: 'local_storage,indexeddb',
	});
	const [name, value] = n8n.api.cookie().split('=');
	await browser.addCookies([{ name, value, url: n8n.url }]);
	await page.goto(n8n.url + route);
	const byId = (id) => page.getByTestId(id);

	async function search(text) {
		if (!(await byId('node-creator-search-bar').isVisible()))
			await byId('canvas-plus-button').click();
		await byId('node-creator-search-bar').fill(text);
	}

	return {
		page,
		byId,
		search,
		/** Adds a trigger for all events from the node panel. Its parameters open. */
		async add(displayName) {
			const name = displayName.replace(/ Trigger$/, '');
			await search(name);
			for (const entry of [name, 'On all events']) {
				await byId('node-creator-item-name').getByText(entry, { exact: true }).click();
			}
			await byId('node-parameters').waitFor();
		},
		/** Clicks "Execute step", and returns the output's text once it has an item. */
		async execute() {
			await byId('node-execute-button').click();
			await byId('output-panel').getByText('receivedAt').first().waitFor({ state: 'attached' });
			return await byId('output-panel').innerText();
		},
		close: () => page.close(),
	};
}

module.exports = { launch, launchForEditor, openEditor };
