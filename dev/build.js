// @ts-check
// Brings dist/ up to date for the tests and the scripts, and does nothing where it already is.
// It checks no types: `npm run typecheck` and `npm run build` do that.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '..');
const DIST = path.join(ROOT, 'dist');
/** Lists the digest of the source that each file of dist/ was made from. */
const STAMPS = path.join(ROOT, 'build', 'dist-stamps.json');
const SOURCES = ['credentials', 'icons', 'nodes'];

/**
 * The files below a folder, by their path from `base`.
 * @param {string} base
 * @param {string} folder
 * @returns {string[]}
 */
function filesIn(base, folder) {
	const start = path.join(base, folder);
	if (!fs.existsSync(start)) return [];
	return fs
		.readdirSync(start, { recursive: true, withFileTypes: true })
		.filter((entry) => entry.isFile())
		.map((entry) => path.relative(base, path.join(entry.parentPath, entry.name)));
}

/**
 * TypeScript is loaded only here, as loading it takes longer than finding that nothing has changed.
 * @param {string} file
 * @param {string} source
 */
function compile(file, source) {
	const ts = require('typescript');
	const { compilerOptions } = require('../tsconfig.json');
	const settings = { ...compilerOptions, module: 'commonjs', esModuleInterop: true };
	const { options } = ts.convertCompilerOptionsFromJson(settings, ROOT);
	return ts.transpileModule(source, { fileName: file, compilerOptions: options }).outputText;
}

/** @returns {Record<string, string>} */
function readStamps() {
	try {
		return JSON.parse(fs.readFileSync(STAMPS, 'utf8'));
	} catch {
		return {};
	}
}

function build() {
	const settings = fs.readFileSync(path.join(ROOT, 'tsconfig.json'));
	const before = readStamps();
	/** @type {Record<string, string>} */
	const stamps = {};

	for (const file of SOURCES.flatMap((folder) => filesIn(ROOT, folder))) {
		const source = fs.readFileSync(path.join(ROOT, file));
		const name = file.replace(/\.ts$/, '.js');
		const target = path.join(DIST, name);
		const digest = createHash('sha1').update(settings).update(source).digest('hex');
		// The time is part of the stamp, since `npm run build` writes the same files.
		const stamp = () => `${digest} ${fs.statSync(target, { throwIfNoEntry: false })?.mtimeMs}`;
		if (before[name] !== stamp()) {
			fs.mkdirSync(path.dirname(target), { recursive: true });
			fs.writeFileSync(target, name === file ? source : compile(file, source.toString()));
		}
		stamps[name] = stamp();
	}

	for (const name of filesIn(DIST, '.')) {
		if (!(name in stamps) && !name.includes('__schema__')) fs.rmSync(path.join(DIST, name));
	}
	// Several commands may run at once, and none of them must find this file half written.
	if (JSON.stringify(stamps) === JSON.stringify(before)) return;
	// The schemas are made by the built code, so they follow whenever it or their script has changed.
	const schemaSources = ['item.schema.json', ...filesIn(ROOT, 'scripts/schemas')];
	stamps.schemas = schemaSources.map((file) => fs.statSync(path.join(ROOT, file)).mtimeMs).join();
	if (JSON.stringify(stamps) !== JSON.stringify(before))
		require('../scripts/schemas').writeSchemas();

	fs.mkdirSync(path.dirname(STAMPS), { recursive: true });
	fs.writeFileSync(STAMPS, JSON.stringify(stamps));
}

build();
