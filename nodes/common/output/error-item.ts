import { N8N_NODES_API_VERSION, type INode, type INodeExecutionData } from 'n8n-workflow';

import type { JsonObject } from '../data/json';

/**
 * n8n sends an item to the error output only if it has no keys but `error`, `message` and, since
 * 2.36, `details`. It does not tell a node its version, but this export came later than that.
 */
function hostAcceptsDetails(): boolean {
	return typeof N8N_NODES_API_VERSION === 'number';
}

/** An item that n8n recognises as an error. For an older n8n, the details go under `message`. */
export function errorItem(
	node: INode,
	error: string,
	details: JsonObject,
	item = 0,
): INodeExecutionData {
	const rejectsDetails = node.onError === 'continueErrorOutput' && !hostAcceptsDetails();
	const json = rejectsDetails ? { error, message: details } : { error, message: error, details };
	return { json, pairedItem: { item } };
}
