const lastInLine = new Map<string, Promise<unknown>>();

/** Within this process, the tasks of one name run one at a time, in the order of their coming. */
export async function withLock<T>(name: string, task: () => Promise<T>): Promise<T> {
	const result = (lastInLine.get(name) ?? Promise.resolve()).then(task);
	const ended = result.catch(() => null);
	lastInLine.set(name, ended);
	await ended;
	if (lastInLine.get(name) === ended) lastInLine.delete(name);
	return await result;
}
