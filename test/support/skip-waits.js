// The waits between retries are recorded in `waits`, and take no time.
global.waits = [];
beforeEach(() => (global.waits.length = 0));

jest.mock('n8n-workflow', () => ({
	...jest.requireActual('n8n-workflow'),
	sleep: async (milliseconds) => void global.waits.push(milliseconds),
}));
