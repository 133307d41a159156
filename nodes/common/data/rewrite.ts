// In-place edits of a parsed body, for redaction and masking.
import { isObject, type Json, type JsonObject } from './json';

export type Edit = (value: Json) => Json;

function editSteps(root: Json | undefined, steps: string[], depth: number, edit: Edit): void {
	const step = steps[depth] ?? '';
	if (!isObject(root) && !Array.isArray(root)) return;
	if (step !== '*' && !Object.hasOwn(root, step)) return;
	const next = (value: Json): Json => {
		if (depth === steps.length - 1) return edit(value);
		editSteps(value, steps, depth + 1, edit);
		return value;
	};
	if (Array.isArray(root)) {
		if (step === '*') root.forEach((entry, index) => (root[index] = next(entry)));
	} else {
		for (const key of step === '*' ? Object.keys(root) : [step])
			root[key] = next(root[key] ?? null);
	}
}

/** This cache cannot grow without end, because every path is a constant in the code. */
const splitPaths = new Map<string, string[]>();

/** Edits the value at a path such as `users.*.name`, wherever that path exists. */
export function editAt(root: Json | undefined, path: string, edit: Edit): void {
	let steps = splitPaths.get(path);
	if (!steps) {
		steps = path.split('.');
		splitPaths.set(path, steps);
	}
	editSteps(root, steps, 0, edit);
}

/** Calls `visit` for every object in the value, parents first. */
function eachObject(value: Json | undefined, visit: (object: JsonObject) => void): void {
	if (typeof value !== 'object' || value === null) return;
	if (Array.isArray(value)) {
		for (const entry of value) eachObject(entry, visit);
		return;
	}
	visit(value);
	for (const key in value) eachObject(value[key], visit);
}

/** Edits the value of every key that matches, at any depth. */
export function editKeys(
	root: Json,
	matches: (key: string, value: Json) => boolean,
	edit: Edit,
): void {
	eachObject(root, (object) => {
		for (const key in object) {
			const value = object[key] ?? null;
			if (matches(key, value)) object[key] = edit(value);
		}
	});
}

/** An edit of every string in a value. */
export function everyText(change: (text: string) => string): Edit {
	const edit: Edit = (value) => {
		if (typeof value === 'string') return change(value);
		editAt(value, '*', edit);
		return value;
	};
	return edit;
}
