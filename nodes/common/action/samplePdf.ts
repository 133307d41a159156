/** A PDF of one page with one line of plain ASCII text, for the download of a sample. */
export function samplePdf(line: string): Buffer {
	const content = `BT /F1 18 Tf 72 760 Td (${line}) Tj ET`;
	const font = '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>';
	const objects = [
		'<< /Type /Catalog /Pages 2 0 R >>',
		'<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
		`<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources << /Font << /F1 ${font} >> >> >>`,
		`<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
	];
	const size = objects.length + 1;
	let body = '%PDF-1.4\n';
	// A reader finds each object by its offset in this table.
	let table = `xref\n0 ${size}\n0000000000 65535 f \n`;
	for (const [index, object] of objects.entries()) {
		table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
		body += `${index + 1} 0 obj\n${object}\nendobj\n`;
	}
	const trailer = `trailer\n<< /Size ${size} /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
	return Buffer.from(body + table + trailer);
}
