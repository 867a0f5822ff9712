// @ts-check
// The page's sentences, in its language. They are the entries of `page.txt` in the message catalogue.

/** @type {Record<string, string>} */
const templates = JSON.parse(document.getElementById("templates")?.textContent ?? "");

/**
 * Fills the holes of an entry, by the rules in `messages/README.md`.
 * @param {string} name The entry's name, without `Page`.
 * @param {Record<string, string | number>} values
 */
export function say(name, values = {}) {
  return templates[name].replace(/\{([a-z_]+)(?::([^}]*))?\}/g, (_, hole, choices) => {
    if (!(hole in values)) throw new Error(`${name} needs a value for {${hole}}`);
    const value = values[hole];
    /** @type {string[]} */
    const forms = choices?.split("|") ?? ["#"];
    let form = forms[forms.length - 1];
    if (value === 1 && forms.length > 1) form = forms[forms.length - 2];
    if (value === 0 && forms.length === 3) form = forms[0];
    return form.trim().replaceAll("#", () => String(value));
  });
}
