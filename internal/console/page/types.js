// What the API sends, as far as the page uses it. docs/api.md describes the fields.

/** @typedef {{[name: string]: unknown}} Fields */
/** @typedef {{name?: string, description?: string, tag?: string}} Talkgroup */
/** @typedef {{lat: number, lon: number}} Position */

/**
 * @typedef {{id: number, name: string, signal: 'iq' | 'audio' | 'bits', rate?: number, center_hz?: number, ended: boolean,
 *   t: number, age_s: number, samples: number, lost_samples: number, load: number, ppm?: number, carriers: number,
 *   unidentified: number, active_calls: number}} Input
 */
/** @typedef {{time: string, receiver?: string, input?: string, code: string, text: string}} Warning */
/** @typedef {{started: string, time: string, inputs: Input[], warnings: Warning[], failures: string[]}} Status */
/** @typedef {{systems: number, calls: number, open_calls: number, radios: number, registrations: number, messages: number}} Counts */

/** @typedef {{last: number, step_db: number, rows: {t: number, floor_db: number, levels: string}[]}} Spectrum */
/**
 * @typedef {{protocol: string, source?: number, alias?: string, target?: number, group: boolean, talkgroup?: Talkgroup,
 *   encrypted?: boolean, emergency?: boolean}} Parties
 */
/**
 * @typedef {{carrier: number, protocol: string, standard: string, role: string, offset_hz: number, freq_hz?: number,
 *   nominal_hz?: number, spacing_hz: number, snr_db?: number, frequency_error_hz?: number, block_error_rate?: number,
 *   blocks: number, failed_blocks: number, silent_s: number, inverted: boolean,
 *   system?: {id: Fields, variant?: string, encrypted?: boolean}, calls?: Parties[]}} Carrier
 */
/**
 * @typedef {{t?: number, eye?: number[][], constellation?: [number, number][], frequencies_hz?: number[],
 *   deviation_hz?: number, modulation_error?: number}} Shape
 */
/** @typedef {{t: number, slot?: number, name: string, fields: Fields, blocks?: {channel: string, hex: string, check: string}[]}} PDU */

/**
 * @template T
 * @typedef {{items: T[], next?: string}} Page
 */
/**
 * @typedef {{id: number, time: string, protocol: string, system?: number, system_name?: string, freq_hz?: number,
 *   receivers: string[]}} Heard
 */
/**
 * @typedef {Heard & Parties & {open: boolean, end?: string, duration_s?: number, cause?: string, service: string,
 *   channel?: number, slot?: number, audio?: string}} Call
 */
/** @typedef {Heard & {radio: number, action: string, result: string, groups?: number[], cause?: string}} Registration */
/** @typedef {Heard & Parties & {status?: number, text?: string, position?: Position, data?: string}} Message */
/** @typedef {{channel: number, freq_hz?: number, offset_hz?: number, origin?: string}} Channel */
/**
 * @typedef {{id: number, protocol: string, identity: Fields, name: string, network?: string, variant?: string,
 *   encrypted: boolean, freq_hz?: number, neighbours: {id: Fields, channel?: number, freq_hz?: number}[],
 *   channels: Channel[], details?: Fields, last_heard: string, calls: number, receivers: string[]}} System
 */
/**
 * @typedef {{radio: number, protocol: string, system?: number, system_name?: string, alias?: string, talkgroup?: number,
 *   position?: Position, action?: string, result?: string, last_heard: string, calls: number, messages: number}} Radio
 */
/**
 * @typedef {{name: string, online: boolean, inputs: string[], carriers: number, last_heard: string, events: number,
 *   lost_events: number, warning?: string}} Receiver
 */

/**
 * A view fills its element until the signal aborts. Its refresh is called when the address's parameters change.
 * @typedef {(signal: AbortSignal) => {element: HTMLElement, refresh: () => void}} View
 */

export {};
