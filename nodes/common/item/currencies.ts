// ISO 4217 minor units, with recently withdrawn codes that stored prices still use. `Intl` is no
// substitute: it gives the digits customary in print, which differ for IQD, HUF, IDR and others.
const CODES_BY_PLACES: Array<[number, string]> = [
	[0, 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF'],
	[
		2,
		`AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BOV BRL BSD BTN BWP BYN
		BZD CAD CDF CHE CHF CHW CNY COP COU CRC CUC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP
		GBP GEL GHS GIP GMD GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IRR JMD KES KGS KHR KPW KYD KZT
		LAK LBP LKR LRD LSL MAD MDL MGA MKD MMK MNT MOP MRO MRU MUR MVR MWK MXN MXV MYR MZN NAD NGN
		NIO NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP SLE SLL
		SOS SRD SSP STD STN SVC SYP SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD USN UYU UZS VED VES
		WST XAD XCD XCG YER ZAR ZMW ZWG ZWL`,
	],
	[3, 'BHD IQD JOD KWD LYD OMR TND'],
	[4, 'CLF UYW'],
];

/** The number of decimals of each currency. */
export type Places = ReadonlyMap<string, number>;

export const ISO_PLACES: Places = new Map(
	CODES_BY_PLACES.flatMap(([places, codes]) =>
		codes.split(/\s+/).map((code): [string, number] => [code, places]),
	),
);

/** Stripe counts ISK and UGX in hundredths, and MGA in whole units. */
export const STRIPE_PLACES: Places = new Map([...ISO_PLACES, ['ISK', 2], ['UGX', 2], ['MGA', 0]]);
