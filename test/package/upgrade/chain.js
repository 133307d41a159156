// The cursor of the Cask Chain Trigger.
const { waitFor } = require('../../../dev/n8n');
const { startMemoryChain } = require('../../../dev/stand-ins/memory-chain');
const { triggerFor } = require('../../support/use-n8n');

function chainCursor(n8n) {
	let chain;
	let trigger;
	const tokenIds = async () => (await trigger.items(0)).map(({ details }) => details.tokenId);
	const untilPolled = (count) =>
		waitFor(`${count} events of the chain`, async () => (await tokenIds()).length >= count, {
			timeout: 180_000,
			interval: 500,
		});

	test("the chain's cursor goes on where it was", async () => {
		await untilPolled(2);
		expect(await tokenIds()).toEqual(['1', '2']);
	});

	return {
		async underRelease() {
			chain = await startMemoryChain();
			await chain.emit('renew', 1);
			// Keep Duplicates would show it if the blocks before the cursor were read again.
			const options = { confirmations: 0, startBlock: 1, keepDuplicates: true };
			trigger = await triggerFor(n8n, 'cask', {
				type: 'caskChainTrigger',
				parameters: { pollTimes: { item: [{ mode: 'everyMinute' }] }, options },
				credential: chain.credential,
			});
			await untilPolled(1);
		},
		whileDown: () => chain.emit('renew', 2),
		close: () => chain?.close(),
	};
}

module.exports = { chainCursor };
