/** The default robot's body, for pictures of it. */

/** SVG for a shell round the zones of boards/a2.json, in that file's units. */
export const SHELL = `<linearGradient id="steel" x2="0" y2="1"><stop stop-color="#323a4b"/><stop offset="1" stop-color="#1a1f2a"/></linearGradient>
<g id="shell" fill="url(#steel)" stroke="#414b60" stroke-width=".8">
<path d="M-1.5-40v-16h3v16"/><circle cy="-59" r="4.5"/>
<rect x="-80" y="-13" width="160" height="26" rx="5"/>
<rect x="-16" y="30" width="32" height="12"/>
<rect x="-64" y="46" width="14" height="46" rx="7"/><rect x="50" y="46" width="14" height="46" rx="7"/>
<rect x="-47" y="39" width="94" height="68" rx="16"/>
<rect x="-73" y="-41" width="146" height="77" rx="28"/>
<rect x="-72" y="103" width="144" height="26" rx="13"/>
<g fill="#07090d" stroke="#262c39"><rect x="-66" y="-31" width="132" height="61" rx="25"/><circle cy="68" r="26.5"/><rect x="-64" y="109" width="128" height="14" rx="7"/></g>
</g>`;

export const SHELL_BOX = Object.freeze({ x: -81, y: -65, width: 162, height: 195 });
