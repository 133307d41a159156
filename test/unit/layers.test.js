const { execFileSync } = require('node:child_process');
const path = require('node:path');

const verdictsOn = (imports) =>
	JSON.parse(
		execFileSync(process.execPath, [
			path.join(__dirname, '../support/probes/layers.mjs'),
			JSON.stringify(imports),
		]),
	);

test('imports that point down pass the lint rule', () => {
	const imports = [
		['common/webhook/a.ts', '../output/emit'],
		['common/poll/diff/a.ts', '../poller'],
		['common/data/a.ts', 'crypto'],
		['Cask/Cask.node.ts', './actions'],
		['Servicebot/api/a.ts', '../../common/api/call'],
	];
	expect(verdictsOn(imports)).toEqual(imports.map(() => []));
});

test('imports that point up, sideways or into no layer fail it', () => {
	const imports = [
		['common/api/a.ts', '../webhook/refusal'],
		['common/poll/a.ts', '../webhook/accept'],
		['common/item/a.ts', 'n8n-workflow'],
		['common/editor/a.ts', '../../Cask/provider'],
		['BillaBear/api/a.ts', '../webhook'],
		['BillaBear/actions/a.ts', '../poll/events'],
		['BillaBear/poll/a.ts', '../../Servicebot/api/client'],
		['Upzelo/provider.ts', './helpers'],
	];
	expect(verdictsOn(imports)).toEqual(imports.map(() => ['structure/layers']));
});
