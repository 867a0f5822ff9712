// What survives a reload. Each tab keeps its own copy too, so that two tabs do not overwrite each other's text.

const AREAS = ["sessionStorage", "localStorage"] as const;

export function load(key: string) {
  try {
    return sessionStorage.getItem(`kplc.${key}`) ?? localStorage.getItem(`kplc.${key}`);
  } catch {
    return null;
  }
}

/** False if the browser has no room, or allows no storage. */
export function store(key: string, value: string) {
  try {
    for (const area of AREAS) window[area].setItem(`kplc.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
