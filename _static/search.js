// The book's search. The search page ranks the passages that _ext/book_search.py lists. The page
// that a result opens marks the same words, and brings its passage into view.
addEventListener("DOMContentLoaded", () => {
  // A word is cut into parts, which may be joined again. So T2, T_2 and T₂ are the same, as are
  // λ2 and lambda2, or speedup and speed-up.
  const PART = /[A-Z]+(?![a-zà-ÿ])|[A-Z]?[a-zà-ÿ]+|\p{L}|\p{N}+(\.\d+)*/gu;
  const JOINT = /^[-_^]?$/;
  const GREEK = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi
    rho sigma sigma tau upsilon phi chi psi omega`.split(/\s+/);  // in Unicode's order, from α
  const WEIGHTS = {name: 4, heading: 3, prose: 2, equation: 1, code: 0};
  const NO_SNIPPET = {equation: "In an equation.", code: "In the code, or in what it prints."};

  const remembering = (compute, known = new Map()) => key =>
    known.get(key) ?? known.set(key, compute(key)).get(key);
  const spell = remembering(part => part.normalize("NFKD").toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[α-ω]/g, letter => GREEK[letter.charCodeAt() - "α".charCodeAt()]));
  // The stemmer knows only the American -ize.
  const stem = remembering(word => new Stemmer().stemWord(word.replace(/is(e[ds]?|ing|ations?)$/, "iz$1")));
  const partsOf = text => [...text.matchAll(PART)].map(({0: part, index}) =>
    ({word: spell(part), start: index, end: index + part.length}));

  function termsOf(query) {
    const chunks = query.split(/\s+|(?<=\p{L}{2})[-_.](?=\p{L}{2})/u);
    const terms = chunks.map(chunk => partsOf(chunk).map(part => part.word).join("")).filter(Boolean);
    const telling = terms.filter(term => !stopwords.includes(term));
    return [...new Set(telling.length ? telling : terms)];
  }

  // Return the spans of a text whose parts join into a word that passes the test.
  function spansOf(text, parts, term, passes) {
    return parts.flatMap(({word, start, end}, i) => {
      while (!passes(word)) {
        const next = parts[++i];
        if (!next || !term.startsWith(word) || !JOINT.test(text.slice(end, next.start))) return [];
        word += next.word;
        end = next.end;
      }
      return [{start, end}];
    });
  }

  // Return hits[text][term], a list of spans. A term that no text has may start a longer word.
  function hitsIn(texts, terms) {
    const parts = texts.map(partsOf);
    const byTerm = terms.map(term => {
      const find = passes => texts.map((text, i) => spansOf(text, parts[i], term, passes));
      const whole = find(word => stem(word) === stem(term));
      return whole.flat().length || term.length < 4 ? whole : find(word => word.startsWith(term));
    });
    return texts.map((_, i) => byTerm.map(spans => spans[i]));
  }

  // Wrap spans of a text node in marks, from the back so that the offsets stay right.
  function mark(node, spans) {
    for (const {start, end} of spans.toSorted((a, b) => b.start - a.start)) {
      if (end > node.length) continue;  // it overlaps the last mark, or is cut off
      const hit = node.splitText(start), wrapper = document.createElement("span");
      hit.splitText(end - start);
      wrapper.className = "highlighted";
      hit.replaceWith(wrapper);
      wrapper.append(hit);
    }
  }

  // Return where the terms stand as a phrase, with at most a short word between two of them.
  function phraseIn([first, ...later]) {
    const follows = (before, after) => after.start >= before.end && after.start - before.end <= 5;
    const extend = (runs, spans) => runs.flatMap(run =>
      spans.filter(span => follows(run, span)).map(span => ({start: run.start, end: span.end})));
    return later.reduce(extend, first)[0];
  }

  // Return a page's best passage, or nothing if the page lacks a term.
  function resultOf(page, terms) {
    const hits = hitsIn(page.passages.map(passage => passage.text), terms);
    if (!terms.every((_, k) => hits.some(spans => spans[k].length))) return [];
    const scores = page.passages.map(({kind, text}, i) => {
      const found = hits[i].filter(spans => spans.length).length, phrase = phraseIn(hits[i]);
      if (!phrase) return 100 * found + Math.min(WEIGHTS[kind], WEIGHTS.prose);
      const isAll = phrase.end - phrase.start === text.length && WEIGHTS[kind] > WEIGHTS.prose;
      return 100 * found + 10 + WEIGHTS[kind] + (isAll ? 10 : 0);
    });
    const score = Math.max(...scores), at = scores.indexOf(score);
    return [{page, hits, at, score, count: hits.filter(phraseIn).length}];
  }

  function snippetOf({page, hits, at}) {
    const snippet = document.createElement("p");
    snippet.className = "context";
    snippet.textContent = NO_SNIPPET[page.passages[at].kind] ?? "";
    const shown = page.passages.findIndex(({kind}, i) => i >= at && kind === "prose");
    if (snippet.textContent || shown < 0) return snippet;

    const {text} = page.passages[shown], spans = hits[shown].flat();
    const centre = (phraseIn(hits[shown]) ?? spans[0])?.start ?? 0;
    const from = centre < 100 ? 0 : text.lastIndexOf(" ", centre - 80) + 1;
    const to = `${text} `.indexOf(" ", Math.min(from + 220, text.length));
    const words = new Text(text.slice(from, to));
    snippet.append(from ? "… " : "", words, to < text.length ? " …" : "");
    const inside = spans.filter(span => span.start >= from);
    mark(words, inside.map(({start, end}) => ({start: start - from, end: end - from})));
    return snippet;
  }

  function itemOf(result, query) {
    const {page: {address, passages}, at} = result;
    const titles = passages.slice(0, at + 1).filter(({kind}) => WEIGHTS[kind] > WEIGHTS.prose);
    const link = document.createElement("a"), item = document.createElement("li");
    link.href = `${address}?${new URLSearchParams({find: query, at})}`;
    link.textContent = [...new Set([titles[0], titles.at(-1)])].map(title => title.text).join(" › ");
    item.append(link, snippetOf(result));
    return item;
  }

  function showResults(box, query) {
    for (const input of document.querySelectorAll("input[name=q]")) input.value = query;
    const terms = termsOf(query);
    const results = terms.length ? PAGES.flatMap(page => resultOf(page, terms)) : [];
    results.sort((a, b) => b.score - a.score || b.count - a.count);
    box.innerHTML = '<p class="search-summary" role="status"></p><ul class="search"></ul>';
    box.firstChild.textContent = results.length
      ? `Found on ${results.length} ${results.length > 1 ? "pages" : "page"}.`
      : "No page has all of these words. Try fewer, or check their spelling.";
    box.lastChild.append(...results.map(result => itemOf(result, query)));
  }

  // Return the text nodes of a passage. A formula counts as one, since MathJax draws it.
  function piecesOf(node) {
    if (node.nodeType === Node.TEXT_NODE || node.matches?.("[data-text]")) return [node];
    return [...node.childNodes].flatMap(piecesOf);
  }

  // Mark the terms in the chosen passage, and in any other that has them all.
  async function showHit(chosen, query) {
    const terms = termsOf(query);
    const pieces = [...document.querySelectorAll("[data-passage]")]
      .flatMap(passage => piecesOf(passage).map(node => ({passage, node})));
    const hits = hitsIn(pieces.map(({node}) => node.data ?? node.dataset.text), terms);
    pieces.forEach((piece, i) => piece.hits = hits[i]);
    for (const [passage, own] of Map.groupBy(pieces, piece => piece.passage)) {
      const hasAll = terms.every((_, k) => own.some(piece => piece.hits[k].length));
      if (!hasAll && passage !== chosen) continue;
      for (const {node, hits} of own.filter(piece => piece.hits.flat().length)) {
        if (node.data) mark(node, hits.flat());
        else node.classList.add("highlighted");
      }
    }
    for (const fold of document.querySelectorAll("details")) fold.open ||= fold.contains(chosen);

    // After Back or a reload, the browser restores the reader's own place.
    if (performance.getEntriesByType("navigation")[0].type !== "navigate") return;
    const hit = chosen.querySelector(".highlighted") ?? chosen;
    const reveal = () => hit.scrollIntoView({block: "center", behavior: "instant"});
    reveal();
    await new Promise(done => addEventListener("load", done));  // figures and formulas move the text
    await window.MathJax?.startup?.promise;
    reveal();
  }

  const asked = new URLSearchParams(location.search), box = document.getElementById("search-results");
  const chosen = document.querySelectorAll("[data-passage]")[asked.get("at")];
  if (box && asked.get("q")) showResults(box, asked.get("q"));
  if (chosen && asked.get("find")) showHit(chosen, asked.get("find"));
});
