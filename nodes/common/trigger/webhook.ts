// Before the reply: no network, and nothing that can wait until after it.
import type { IWebhookFunctions, IWebhookResponseData } from 'n8n-workflow';

import { checkSecret, checkSignature } from '../delivery/authenticate';
import { readBytes } from '../delivery/read';
import { Refusal } from '../delivery/refusal';
import { filled } from '../json';
import type { Delivery, Provider } from '../provider';
import { accept } from './accept';
import { readCredentialInBurst } from './burst';
import { handOver } from './handover';
import { reportToEditor, withdrawReport } from './listening';
import { sampleDeliveries } from './samples';
import { PROBE_REPLY, SAMPLE_HEADER, wantsSample } from './selfCall';
import { log, settingsOf, type Settings } from './settings';

const PLAIN_TEXT = 'text/plain; charset=utf-8';

const NO_CREDENTIAL = new Refusal(
	503,
	"n8n could not load the trigger's credential. Check that it exists and that the database is up.",
);
const FAULT = new Refusal(
	500,
	'The trigger could not handle the delivery. Check its settings in n8n.',
);

async function admit(
	context: IWebhookFunctions,
	provider: Provider,
	settings: Settings,
): Promise<Delivery | Refusal> {
	const request = context.getRequestObject();
	const credential = await readCredentialInBurst(context, provider).catch(() => null);
	if (credential === null) return NO_CREDENTIAL;

	const header = settings.authentication === 'signature' ? provider.signatureHeader : undefined;
	if (header === undefined && settings.authentication !== 'none') {
		const refusal = checkSecret(request, filled(credential.webhookSecret));
		if (refusal) return refusal;
	}
	const bytes = await readBytes(request);
	if (bytes instanceof Refusal) return bytes;
	if (header !== undefined) {
		const refusal = checkSignature(bytes, request.headers[header], filled(credential.signingKey));
		if (refusal) return refusal;
	}
	const listening = context.getMode() === 'manual';
	return accept(provider, bytes, { settings, credential, listening });
}

function reply(context: IWebhookFunctions, status: number, text: string): IWebhookResponseData {
	const response = context.getResponseObject();
	response.status(status).setHeader('Content-Type', PLAIN_TEXT);
	response.end(text);
	return { noWebhookResponse: true };
}

async function refuse(context: IWebhookFunctions, refusal: Refusal): Promise<IWebhookResponseData> {
	const { status, cause } = refusal;
	if (status === 200) log(context, 'debug', cause);
	else log(context, 'warn', `Refused a delivery with ${status}. ${cause}`);
	const sent = reply(context, status, cause);
	if (context.getMode() !== 'manual') return sent;
	return { ...sent, workflowData: await reportToEditor(context, refusal) };
}

/** n8n sends the empty 200 itself, once it has stored the execution. */
function start(context: IWebhookFunctions, deliveries: Delivery[]): IWebhookResponseData {
	if (context.getMode() === 'manual') withdrawReport(context);
	context.getResponseObject().setHeader('Content-Type', PLAIN_TEXT);
	return { workflowData: handOver(deliveries) };
}

async function handle(
	context: IWebhookFunctions,
	provider: Provider,
): Promise<IWebhookResponseData> {
	const settings = settingsOf(context);

	// The request carries no data of its own, and only a test run answers it.
	const step = context.getMode() === 'manual' && context.getRequestObject().headers[SAMPLE_HEADER];
	if (step && wantsSample(context, provider, settings)) {
		if (step === 'probe') return reply(context, 200, PROBE_REPLY);
		return start(context, sampleDeliveries(provider, settings));
	}

	const result = await admit(context, provider, settings);
	return result instanceof Refusal ? await refuse(context, result) : start(context, [result]);
}

export async function receive(
	context: IWebhookFunctions,
	provider: Provider,
): Promise<IWebhookResponseData> {
	return await handle(context, provider).catch(async (error: unknown) => {
		log(context, 'warn', error instanceof Error ? error.message : 'Unknown error');
		return await refuse(context, FAULT);
	});
}
