/** Calls `work(index)` `count` times, `width` at a time, and returns the results in order. */
async function inParallel(count, width, work) {
	const results = [];
	let next = 0;
	async function lane() {
		while (next < count) {
			const index = next++;
			results[index] = await work(index);
		}
	}
	await Promise.all(Array.from({ length: width }, lane));
	return results;
}

module.exports = { inParallel };
