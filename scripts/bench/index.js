// `npm run bench`. With flags such as --pipeline it runs only those parts.
require('../../dev/n8n/core-folder').useThrowawayCoreFolder();

const { actions } = require('./actions');
const { chain } = require('./chain');
const { pipeline } = require('./pipeline');
const { polls } = require('./polls');
const { revenue } = require('./revenue');
const { overhead, throughput } = require('./throughput');

async function main() {
	const parts = Object.entries({ pipeline, throughput, overhead, polls, actions, revenue, chain });
	const chosen = parts.filter(([name]) => process.argv.includes(`--${name}`));
	for (const [, part] of chosen.length > 0 ? chosen : parts) await part();
}

main();
