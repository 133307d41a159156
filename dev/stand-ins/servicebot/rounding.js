/**
 * An amount as it reads back from one of Servicebot's 4-byte float columns. PostgreSQL 11 prints
 * six digits of such a float. Later releases print the fewest digits that identify it.
 */
function readBack(amount, postgres) {
	const stored = Math.fround(amount);
	if (postgres <= 11) return Number(stored.toPrecision(6));
	for (let digits = 1; ; digits++) {
		const printed = Number(stored.toPrecision(digits));
		if (Math.fround(printed) === stored) return printed;
	}
}

/** The function that rounds for this release of PostgreSQL. Every release keeps six digits. */
const roundingOf = (postgres) => (amount) =>
	Math.abs(amount) >= 1e6 ? readBack(amount, postgres) : amount;

module.exports = { roundingOf };
