// The subtitle and the outputs of a trigger, as expressions that the editor runs.
import { ALL_EVENTS } from '../output/settings';
import type { EventSource } from '../output/source';

function selectedLabels(source: EventSource): string {
	const labels = JSON.stringify([...source.events.values()].map((row) => [row.name, row.label]));
	return `[].concat($parameter["events"] || []).filter(name => name !== "${ALL_EVENTS}").map(name => (${labels}.find(row => row[0] === name) || [name, name])[1])`;
}

const HAS_ALL = `[].concat($parameter["events"] || []).includes("${ALL_EVENTS}")`;
const OTHER_EVENTS = `String($parameter["options"]?.otherEvents || "").split(",").map(name => name.trim()).filter(name => name)`;

export function subtitleOf(source: EventSource): string {
	return `={{ ${HAS_ALL} ? "All events" : ${selectedLabels(source)}.concat(${OTHER_EVENTS}).join(", ") || "No events" }}`;
}

/** The order must match `outputIndex` in output/select.ts, or events would leave by the wrong output. */
export function outputsOf(source: EventSource): `={{${string}}}` {
	const labels = `${selectedLabels(source)}.concat(${HAS_ALL} || ${OTHER_EVENTS}.length ? ["Other"] : [])`;
	return `={{ (labels => labels.length ? labels.map(label => ({ type: "main", displayName: label })) : ["main"])($parameter["options"]?.splitByEvent ? ${labels} : []) }}`;
}
