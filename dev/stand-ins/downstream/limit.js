/** Admits `count` requests in any `window` milliseconds. A refused request uses up nothing. */
function rollingLimit(count, window) {
	let admitted = [];
	return function admits() {
		admitted = admitted.filter((time) => time > Date.now() - window);
		return admitted.length < count && admitted.push(Date.now()) > 0;
	};
}

/** A spell in which a service refuses everything, as when another app has used up its limit. */
function createSpell() {
	let planned;
	let endsAt = 0;
	return {
		/** Lets `after` more requests pass. The spell begins with the next one. */
		refuseFor: (duration, { after = 0 } = {}) => void (planned = { duration, after }),
		/** Counts a request, and tells how many seconds of the spell are left. */
		secondsLeft() {
			if (planned && planned.after-- === 0) endsAt = Date.now() + planned.duration;
			return Math.max(0, Math.ceil((endsAt - Date.now()) / 1000));
		},
	};
}

module.exports = { createSpell, rollingLimit };
