import { html } from './html';

export const REPORT_STYLE = html`<style>
@page { margin: 14mm 13mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt system-ui, sans-serif; color: #55616e; } }
* { box-sizing: border-box; print-color-adjust: exact; }
body { max-width: 190mm; margin: 10mm auto; font: 9pt/1.4 system-ui, sans-serif; color: #15202b; background: #fff; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 17pt; }
header h2 { margin: 0; font-size: 13pt; }
h2:not(header h2), h3 { margin: 12pt 0 3pt; font-size: 8pt; letter-spacing: 0.05em; text-transform: uppercase; }
h1, h2, h3, header, header + p { break-after: avoid; }
p { margin: 2pt 0; }
a { color: inherit; }
header { display: flex; justify-content: space-between; align-items: baseline; gap: 12pt; padding-bottom: 3pt; border-bottom: 1.5pt solid; }
article, footer { margin-top: 20pt; }
footer { break-inside: avoid; }
table { width: 100%; border-collapse: collapse; font-size: 8pt; font-variant-numeric: tabular-nums; }
th, td { padding: 2pt 6pt 2pt 0; border-bottom: 0.5pt solid #cfd6de; text-align: left; vertical-align: top; white-space: pre-wrap; }
th { font-weight: 400; color: #55616e; overflow-wrap: normal; }
.halves { display: grid; grid-template-columns: 1fr 1fr; align-items: start; gap: 18pt; font-size: 7pt; }
.halves table { font-size: inherit; }
.halves td { overflow-wrap: break-word; }
header + p, .reasons, article.brief, .halves, .plots, tr, figure, .columns > section { break-inside: avoid; }
.tight, .grade { white-space: nowrap; overflow-wrap: normal; }
.overview tbody { break-inside: avoid; border-bottom: 0.5pt solid #cfd6de; }
.overview td { border: 0; }
.overview .remark td { padding-top: 0; color: #55616e; }
.reasons { font-size: 9pt; }
.reasons td:first-child { width: 46pt; }
.columns { columns: 2; column-gap: 18pt; }
.columns > section { padding-top: 12pt; }
.columns h3 { margin-top: 0; }
.muted { color: #55616e; }
.grade { font-weight: 600; }
header .grade { font-size: 13pt; }
.bad { color: #c0262d; } .check { color: #9a5200; } .good { color: #17723f; } .note, .pending { color: #55616e; }
.remarks { padding: 4pt 8pt; border-left: 2pt solid #55616e; background: #f3f5f7; white-space: pre-wrap; }
figure { display: grid; grid-template-columns: 72pt 46pt 1fr; column-gap: 4pt; margin: 0 0 2pt; font-size: 7.5pt; }
figure svg { display: block; width: 100%; height: 34pt; border: 0.5pt solid #cfd6de; }
figure.low svg { height: 24pt; }
figure.bar { grid-template-columns: 122pt 1fr; margin: 0; }
figure.bar svg { height: 11pt; border-width: 0 0.5pt; }
figure.axis { break-before: avoid; }
.limits, .ends { display: flex; justify-content: space-between; color: #55616e; line-height: 1.1; }
.limits { flex-direction: column; text-align: right; white-space: nowrap; }
.trace { fill: #12508a; stroke: #12508a; stroke-width: 0.8; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
rect { fill: currentColor; }
rect.fault { opacity: 0.18; }
rect.outside { fill: #dfe4ea; opacity: 0.75; }
rect.off-scale { fill: #15202b; }
.noise { display: grid; grid-template-columns: repeat(4, 1fr); gap: 2pt 6pt; }
.noise figure { display: block; }
.noise figure svg { height: auto; border: 0; }
.noise text { font-size: 9px; fill: #55616e; }
.noise path { fill: none; stroke-linejoin: round; }
.noise .grid { stroke: #cfd6de; stroke-width: 0.5; }
.noise .model { stroke: #55616e; stroke-width: 0.8; stroke-dasharray: 3 2; }
.noise .spread { fill: #a9c6e3; }
.noise .median { stroke: #12508a; stroke-width: 1.2; }
.noise.fleet { grid-template-columns: repeat(3, 1fr); }
.fleet ul { margin: 0 0 0 20pt; padding: 0; list-style: none; }
.fleet figure li svg { display: inline; width: 16pt; margin-right: 3pt; }
.fleet .usual { stroke: #12508a; stroke-width: 0.8; opacity: 0.45; }
.fleet .odd { stroke-width: 1.4; }
.odd-0 { stroke: #c0262d; } .odd-1 { stroke: #17723f; stroke-dasharray: 6 2; } .odd-2 { stroke: #8e3aa8; stroke-dasharray: 1.5 1.5; }
.odd-3 { stroke: #9a5200; stroke-dasharray: 6 2 1.5 2; } .odd-4 { stroke: #15202b; stroke-dasharray: 10 3; }
.sounding { display: grid; grid-template-columns: 1fr 1fr; gap: 6pt; }
.sounding figure { display: block; }
.sounding figure svg { height: auto; border: 0; }
.sounding text { font-size: 9px; fill: #55616e; }
.sounding .grid { stroke: #cfd6de; stroke-width: 0.5; }
.sounding .xy { color: #b84a00; } .sounding .yx { color: #12508a; }
.sounding .quadrant { fill: currentColor; opacity: 0.1; }
.sounding .point { fill: currentColor; stroke: currentColor; stroke-width: 0.7; }
.sounding .poor { fill: #fff; }
svg.map { display: block; width: 100%; border: 0.5pt solid #cfd6de; }
.map path { fill: none; stroke-linejoin: round; }
.map text { font-size: 10px; fill: currentColor; stroke: #fff; stroke-width: 2.5; stroke-linejoin: round; paint-order: stroke; }
.map .sign { font-size: 12px; text-anchor: middle; }
.map .land { fill: #eef1f4; fill-rule: evenodd; stroke: #55616e; stroke-width: 0.5; }
.map .grid { stroke: #cfd6de; stroke-width: 0.7; }
.map .track { stroke: #12508a; stroke-width: 1.3; }
.map .scale { stroke: #15202b; stroke-width: 1.3; }
.map .epicentre { color: #8e3aa8; }
.map .epicentre path { fill: currentColor; }
.map .faint path { fill: none; stroke: currentColor; stroke-width: 0.7; }
.record-section svg { display: block; width: 100%; height: auto; }
@media print { body { max-width: none; margin: 0; } a { text-decoration: none; } }
</style>`;
