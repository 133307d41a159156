import type { Fields } from '../common/data/fields';
import { filled, type Form } from '../common/data/json';
import type { Envelope, WebhookSource } from '../common/webhook/source';
import { toAddress } from './api/abi';
import { isTestChain } from './api/chains';
import {
	isOwnProvider,
	chainIdOf,
	credentialProblem,
	explorerOf,
	NO_RPC_URL,
	providersOf,
} from './api/deployment';
import { verify } from './api/verify';
import { eventSource } from './events';
import { sample, sampleEvidence } from './events/samples';

function whyForeign(body: Fields, credential: Form): string | undefined {
	const chainId = chainIdOf(credential);
	const providers = providersOf(credential);
	if (chainId !== null && body.count('chainId') !== chainId) {
		return 'The event is from another chain than the Chain ID of the credential in n8n.';
	}
	return isOwnProvider(providers, toAddress(body.at('args').json.provider))
		? undefined
		: 'The event is for another provider than the Provider Addresses of the credential in n8n.';
}

function open(body: Fields, credential: Form): Envelope | null {
	const event = body.word('event');
	if (event === null || !body.at('args').exists) return null;
	const chainId = body.count('chainId');
	return {
		event,
		testMode: isTestChain(chainId),
		foreign: whyForeign(body, credential),
		found: { explorerUrl: explorerOf(credential, chainId) },
	};
}

function setupProblem(credential: Form, options: Form): string | null {
	if (options.lookUp !== true) return null;
	return filled(credential.rpcUrl) === '' ? NO_RPC_URL : credentialProblem(credential);
}

export const source: WebhookSource = {
	...eventSource,
	sample,
	sampleFound: sampleEvidence,
	open,
	lookUp: verify,
	setupProblem,
};
