// Which events pass, and through which output they leave.
import type { Delivery, Provider } from '../provider';
import { ALL_EVENTS, type Settings } from './settings';

type Named = Pick<Delivery, 'event' | 'name'>;

export function isSelected(
	provider: Provider,
	{ event, name }: Named,
	settings: Settings,
): boolean {
	const { events, otherEvents } = settings;
	if (events.includes(name) || events.includes(event)) return true;
	if (otherEvents.includes(name) || otherEvents.includes(event)) return true;
	return settings.allEvents && !isPing(provider, name);
}

/** A ping is no billing event, so "All Events" leaves it out. */
export function isPing(provider: Provider, name: string): boolean {
	return provider.events.get(name)?.type === 'ping';
}

export function isInMode(testMode: boolean | null, { options }: Settings): boolean {
	if (options.mode === 'live') return testMode !== true;
	return options.mode !== 'test' || testMode !== false;
}

export function outputCount({ events, allEvents, otherEvents, options }: Settings): number {
	if (options.splitByEvent !== true) return 1;
	return Math.max(events.length + (allEvents || otherEvents.length > 0 ? 1 : 0), 1);
}

export function outputIndex({ event, name }: Named, settings: Settings): number {
	if (settings.options.splitByEvent !== true) return 0;
	const own = [name, event].map((known) => settings.events.indexOf(known)).find((at) => at !== -1);
	return own ?? outputCount(settings) - 1;
}

/** An expression for the labels of the selected events. The editor runs it, not this code. */
function selectedLabels(provider: Provider): string {
	const labels = JSON.stringify([...provider.events.values()].map((row) => [row.name, row.label]));
	return `[].concat($parameter["events"] || []).filter(name => name !== "${ALL_EVENTS}").map(name => (${labels}.find(row => row[0] === name) || [name, name])[1])`;
}

const HAS_ALL = `[].concat($parameter["events"] || []).includes("${ALL_EVENTS}")`;
const OTHER_EVENTS = `String($parameter["options"]?.otherEvents || "").split(",").map(name => name.trim()).filter(name => name)`;

export function subtitleOf(provider: Provider): string {
	return `={{ ${HAS_ALL} ? "All events" : ${selectedLabels(provider)}.concat(${OTHER_EVENTS}).join(", ") || "No events" }}`;
}

/** Must list the outputs as `outputCount` and `outputIndex` count them. */
export function outputsOf(provider: Provider): `={{${string}}}` {
	const labels = `${selectedLabels(provider)}.concat(${HAS_ALL} || ${OTHER_EVENTS}.length ? ["Other"] : [])`;
	return `={{ (labels => labels.length ? labels.map(label => ({ type: "main", displayName: label })) : ["main"])($parameter["options"]?.splitByEvent ? ${labels} : []) }}`;
}
