/** One spelling for text that differs only in letter case, accents, character width or the style of dash and prime. */
export function fold(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(?<!\p{L})å(?!\p{L})/gu, "angstrom")
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[−–‐]/g, "-")
    .replace(/[’′]/g, "'")
    .replace(/["”]/g, "''")
    .trim();
}
