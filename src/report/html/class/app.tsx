import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { plural } from "../../../common/words.js";
import { describeUnmarked } from "../../../results/class-summary.js";
import { Provenance } from "../submission/provenance.js";
import { VerdictLabel } from "../widgets.js";
import { Attention } from "./attention.js";
import { Distribution, Figures, Ranking } from "./charts.js";
import { Detail } from "./detail.js";
import { Grid } from "./grid.js";
import { useMarker } from "./marker.js";
import { EarlierAdjustments, MarkingCard } from "./marking-card.js";
import { type Overview, type StudentRow, VERDICT_ORDER } from "./overview.js";
import { linkTo, useRoute } from "./route.js";
import { type Filter, type Order, selectRows, sortRows } from "./selection.js";

/** The grid draws this many rows, so that a class of any size opens as fast as a small one. */
const PAGE_SIZE = 50;

export function App({ overview }: { overview: Overview }): VNode {
  const [search, setSearch] = useState("");
  const [filter, onFilter] = useState<Filter>();
  const [order, onOrder] = useState<Order>({ by: "id", descending: false });
  const sorted = useMemo(() => sortRows(overview.rows, order), [overview, order]);
  const rows = useMemo(() => selectRows(sorted, search, filter), [sorted, search, filter]);

  // A page number belongs to the rows that it was chosen for: new rows start at the first page.
  const [paging, setPaging] = useState({ rows, page: 0 });
  const page = paging.rows === rows ? paging.page : 0;
  const onPage = (page: number): void => setPaging({ rows, page });

  const marker = useMarker(overview);
  const { view, id: openId } = useRoute();
  const open = overview.rows.find(({ id }) => id === openId);
  useReturnToRow(open);
  if (open) {
    const neighbours = view === "mark" ? marker.students : rows;
    return (
      <Detail
        key={open.id}
        overview={overview}
        row={open}
        rows={neighbours}
        view={view}
        marker={marker}
      />
    );
  }

  const choice = { filter, onFilter };
  return (
    <>
      <header class="masthead">
        <div>
          <p class="eyebrow">SimpleFS lab</p>
          <h1>Class report</h1>
          <p class="quiet">
            For staff only: it holds every student's results.{" "}
            {overview.similarPage && <a href={overview.similarPage}>Similar solutions</a>}
          </p>
          {overview.summary.unmarked > 0 && <p>{describeUnmarked(overview.summary)}</p>}
        </div>
        <Figures summary={overview.summary} />
      </header>
      <MarkingCard marker={marker} />
      <EarlierAdjustments marker={marker} />
      <div class="charts">
        <Distribution rows={overview.rows} {...choice} />
        <Ranking overview={overview} of="rules" {...choice} />
        {overview.missed.length > 0 && <Ranking overview={overview} of="missed" {...choice} />}
        {overview.survival.length > 0 && <Ranking overview={overview} of="survival" {...choice} />}
      </div>
      <Attention rows={overview.rows} {...choice} />
      <section>
        <div class="toolbar">
          <h2>Students</h2>
          <input
            type="search"
            aria-label="Search students"
            placeholder="Search by id, name, status or rule"
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          {filter && (
            <button class="button chosen" onClick={() => onFilter(undefined)}>
              <span class="spoken">Remove the filter </span>
              {filter.label} <span aria-hidden="true">✕</span>
            </button>
          )}
          <Pager count={rows.length} page={page} onPage={onPage} />
        </div>
        <Grid
          columns={overview.columns}
          rows={rows}
          shown={rows.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)}
          order={order}
          onOrder={onOrder}
        />
        <ul class="legend">
          {VERDICT_ORDER.filter((verdict) => verdict !== "error").map((verdict) => (
            <li>
              <VerdictLabel verdict={verdict} />
            </li>
          ))}
          <li>
            <span>
              <i>Slanted</i> testcases are hidden. Choose a heading to sort by it.
            </span>
          </li>
        </ul>
      </section>
      <Provenance
        run={overview.run}
        more={{ Isolation: overview.isolations.join(", ") || undefined }}
      />
    </>
  );
}

/** On the way back from a student, puts the focus, and so the view, on their row. */
function useReturnToRow(open?: StudentRow): void {
  const last = useRef<StudentRow>();
  useLayoutEffect(() => {
    const link = !open && last.current && `.grid a[href="${linkTo(last.current.id)}"]`;
    if (link) document.querySelector<HTMLElement>(link)?.focus();
    last.current = open;
  }, [open]);
}

function Pager(props: { count: number; page: number; onPage: (page: number) => void }): VNode {
  const { count, page, onPage } = props;
  const range = `${page * PAGE_SIZE + 1} to ${Math.min(count, (page + 1) * PAGE_SIZE)} of `;
  const turn = (label: string, to: number): VNode => {
    const exists = to >= 0 && to * PAGE_SIZE < count;
    return (
      <button class="button" aria-disabled={!exists} onClick={() => exists && onPage(to)}>
        {label}
      </button>
    );
  };
  return (
    <div class="pager">
      <span role="status">
        {count > PAGE_SIZE && range}
        {plural(count, "student")}
      </span>
      {count > PAGE_SIZE && [turn("Previous page", page - 1), turn("Next page", page + 1)]}
    </div>
  );
}
