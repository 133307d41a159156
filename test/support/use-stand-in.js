/** A fresh stand-in for each test. The returned function gives the current one. */
function useStandIn(start) {
	let current;
	beforeEach(async () => void (current = await start()));
	afterEach(() => current.close());
	return () => current;
}

module.exports = { useStandIn };
