// In-place edits of a parsed body, for redaction and masking.
import { isObject, type Json, type JsonObject } from '../json';

export type Edit = (value: Json) => Json;

/** Edits the value at a path such as `users.*.name`, wherever that path exists. */
export function editAt(root: Json | undefined, path: string, edit: Edit): void {
	const dot = path.indexOf('.');
	const step = dot === -1 ? path : path.slice(0, dot);
	const next = (value: Json): Json => {
		if (dot === -1) return edit(value);
		editAt(value, path.slice(dot + 1), edit);
		return value;
	};
	if (Array.isArray(root)) {
		if (step === '*') root.forEach((entry, index) => (root[index] = next(entry)));
	} else if (isObject(root)) {
		for (const key of step === '*' ? Object.keys(root) : [step]) {
			if (Object.hasOwn(root, key)) root[key] = next(root[key] ?? null);
		}
	}
}

/** Calls `visit` for every object in the value, parents first. */
export function eachObject(value: Json | undefined, visit: (object: JsonObject) => void): void {
	if (typeof value !== 'object' || value === null) return;
	if (Array.isArray(value)) {
		for (const entry of value) eachObject(entry, visit);
		return;
	}
	visit(value);
	for (const key in value) eachObject(value[key], visit);
}

/** Edits the value of every key that matches, at any depth. */
export function editKeys(root: Json, matches: (key: string) => boolean, edit: Edit): void {
	eachObject(root, (object) => {
		for (const key in object) {
			if (matches(key)) object[key] = edit(object[key] ?? null);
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
