// What `webhook()` or `poll()` leaves for `execute()`, which may run in another process.
import type { INodeExecutionData } from 'n8n-workflow';

import { isObject } from '../json';
import type { Delivery } from '../provider';

export function handOver(deliveries: Delivery[]): INodeExecutionData[][] {
	return [deliveries.map((delivery) => ({ json: { delivery } }))];
}

function isDelivery(value: unknown): value is Delivery {
	return isObject(value) && typeof value.name === 'string' && isObject(value.body);
}

export function takeOver(input: INodeExecutionData[]): Delivery[] {
	return input.map(({ json }) => json.delivery).filter(isDelivery);
}

/** In a test run only: why a delivery gave no item, for the editor to show. */
export function handOverRefusal(refusal: string): INodeExecutionData[][] {
	return [[{ json: { refusal } }]];
}

export function takeOverRefusal(input: INodeExecutionData[]): string | null {
	const refusal = input[0]?.json.refusal;
	return typeof refusal === 'string' ? refusal : null;
}
