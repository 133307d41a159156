// The pack's waits take no time. Those between retries of a call are recorded in `waits`.
global.waits = [];
beforeEach(() => (global.waits.length = 0));

jest.mock('n8n-workflow', () => ({
	...jest.requireActual('n8n-workflow'),
	sleep: async (milliseconds) => {
		if (new Error().stack.includes('call.js')) global.waits.push(milliseconds);
		await new Promise(setImmediate);
	},
}));
