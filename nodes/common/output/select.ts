// Which events pass, and through which output they leave.
import type { Delivery } from './delivery';
import type { Settings } from './settings';
import type { EventSource } from './source';

type Named = Pick<Delivery, 'event' | 'name'>;

export function isSelected(
	source: EventSource,
	{ event, name }: Named,
	settings: Settings,
): boolean {
	const { events, otherEvents } = settings;
	if (events.includes(name) || events.includes(event)) return true;
	if (otherEvents.includes(name) || otherEvents.includes(event)) return true;
	return settings.allEvents && !isPing(source, name);
}

/** A ping is no billing event, so "All Events" leaves it out. */
export function isPing(source: EventSource, name: string): boolean {
	return source.events.get(name)?.type === 'ping';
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
	const ownOutput = [name, event]
		.map((known) => settings.events.indexOf(known))
		.find((at) => at !== -1);
	return ownOutput ?? outputCount(settings) - 1;
}
