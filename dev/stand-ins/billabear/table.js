/** Records in the order of their ids. Reading a page does not cost more in a larger table. */
class Table {
	#byId = new Map();
	#sorted = [];
	#isSorted = true;

	add(record) {
		this.#byId.set(record.id, record);
		this.#sorted.push(record);
		this.#isSorted = false;
		return record;
	}

	get(id) {
		return this.#byId.get(id);
	}

	remove({ id }) {
		this.#byId.delete(id);
		this.#sorted = this.#sorted.filter((record) => record.id !== id);
	}

	get size() {
		return this.#byId.size;
	}

	all() {
		if (!this.#isSorted) this.#sorted.sort((a, b) => (a.id < b.id ? -1 : 1));
		this.#isSorted = true;
		return this.#sorted;
	}

	/** The key is only compared, so it need not be a record's id. */
	after(key, count, accepts = () => true) {
		const records = this.all();
		let [low, high] = [0, records.length];
		while (low < high) {
			const middle = (low + high) >> 1;
			if (records[middle].id > key) high = middle;
			else low = middle + 1;
		}
		const found = [];
		for (let at = low; at < records.length && found.length < count; at++) {
			if (accepts(records[at])) found.push(records[at]);
		}
		return found;
	}
}

module.exports = { Table };
