/** A table with serial ids. As in PostgreSQL, an updated row moves to the end of a list. */
class Rows {
	#byId = new Map();
	#lastId = 0;
	#now;

	constructor(now) {
		this.#now = now;
	}

	add(fields) {
		const time = this.#now().toISOString();
		const row = { id: this.#lastId + 1, created_at: time, updated_at: time, ...fields };
		this.#lastId = Math.max(this.#lastId, row.id);
		this.#byId.set(row.id, row);
		return row;
	}

	/** Two updates never share a time, as each waits for the database. */
	update(row, changes) {
		const time = Math.max(this.#now().getTime(), Date.parse(row.updated_at) + 1);
		Object.assign(row, changes, { updated_at: new Date(time).toISOString() });
		if (this.#byId.delete(row.id)) this.#byId.set(row.id, row);
		return row;
	}

	/** Deletes the row and inserts it anew, under another id. The object stays the same. */
	rewrite(row) {
		this.remove(row);
		const { id, created_at, updated_at } = this.add({});
		this.#byId.set(id, Object.assign(row, { id, created_at, updated_at }));
		return row;
	}

	get(id) {
		return this.#byId.get(Number(id));
	}

	remove({ id }) {
		this.#byId.delete(id);
	}

	get nextId() {
		return this.#lastId + 1;
	}

	get size() {
		return this.#byId.size;
	}

	all() {
		return [...this.#byId.values()];
	}
}

module.exports = { Rows };
