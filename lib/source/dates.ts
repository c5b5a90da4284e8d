export type DateReading = { date: string; fault?: undefined } | { date?: undefined; fault: 'ambiguous' | 'invalid' };

const months = 'january february march april may june july august september october november december'.split(' ');

/** The zones of RFC 5322 §4.3. Other abbreviations mean different things in different countries. */
const zoneHours = new Map(
  Object.entries({
    z: 0,
    ut: 0,
    utc: 0,
    gmt: 0,
    est: -5,
    edt: -4,
    cst: -6,
    cdt: -5,
    mst: -7,
    mdt: -6,
    pst: -8,
    pdt: -7,
  }),
);

const weekday = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const timeOfDay =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(?:(?:utc|gmt)?([+-])(\d{1,2}):?(\d\d)?(?: [a-z]+)?|([a-z]+))?$/;

/** `date` and `git log` put the year after the time. */
const lateYear = /^(.+?)( \d{1,2}:\d\d(?::\d\d)?(?: [a-z]+)?) (\d{4})(?= |$)/;

function withYearInDay(whole: string, day: string, time: string, year: string): string {
  return day.includes(year) ? day + time : /\d{4}/.test(day) ? whole : `${day} ${year}${time}`;
}

/**
 * Reads a date as people write one, into RFC 3339 with the author's own offset. No zone means UTC.
 * `Date.parse` is no use here: it guesses, rolls 30 February over, and reads the machine's time zone.
 */
export function readDate(input: string): DateReading {
  const text = input.trim().toLowerCase().replace(/\s+/g, ' ').replace(weekday, '').replace(lateYear, withYearInDay);
  const time = timeOfDay.exec(text);
  const day = readDay(time ? text.slice(0, time.index) : text);
  if (day === 'ambiguous') return { fault: day };
  const clock = time ? readClock(time) : '00:00:00Z';
  if (!day || !clock) return { fault: 'invalid' };

  const [year, month, dayOfMonth] = day;
  const calendar = `${pad(year, 4)}-${pad(month)}-${pad(dayOfMonth)}`;
  const exists = year >= 1000 && new Date(Date.UTC(year, month - 1, dayOfMonth)).toISOString().startsWith(calendar);
  return exists ? { date: `${calendar}T${clock}` } : { fault: 'invalid' };
}

function readDay(text: string): [year: number, month: number, day: number] | 'ambiguous' | undefined {
  const yearFirst =
    /^(\d{4})(?:[-/.]|年)(\d{1,2})(?:[-/.]|月)(\d{1,2})日?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return [Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3])];

  const yearLast = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4})$/.exec(text);
  if (yearLast) {
    const [first, second, year] = [Number(yearLast[1]), Number(yearLast[3]), Number(yearLast[4])];
    // Nobody who writes dots puts the month first.
    if (first > 12 || first === second || yearLast[2] === '.') return [year, second, first];
    return second > 12 ? [year, first, second] : 'ambiguous';
  }

  const spelled =
    /^(?<day>\d{1,2})(?:st|nd|rd|th|\.)?[ -](?:of )?(?<month>[a-z]{3,})\.?,?[ -](?<year>\d{4})$/.exec(text) ??
    /^(?<month>[a-z]{3,})\.? (?<day>\d{1,2})(?:st|nd|rd|th)?,? (?<year>\d{4})$/.exec(text);
  const { year, month, day } = spelled?.groups ?? {};
  const index = months.findIndex((name) => month !== undefined && name.startsWith(month));
  return index < 0 ? undefined : [Number(year), index + 1, Number(day)];
}

function readClock([, hours, minutes, seconds = '0', half, sign, zoneH, zoneM = '0', zone]: RegExpExecArray):
  | string
  | undefined {
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const offset = sign
    ? Number(`${sign}1`) * (Number(zoneH) * 60 + Number(zoneM))
    : (zoneHours.get(zone ?? 'z') ?? Number.NaN) * 60;
  const size = Math.abs(offset);
  if (!(hour < 24 && Number(minutes) < 60 && Number(seconds) < 60 && size < 24 * 60)) return undefined;
  const suffix = offset === 0 ? 'Z' : `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}:${pad(size % 60)}`;
  return `${pad(hour)}:${minutes}:${pad(Number(seconds))}${suffix}`;
}

function pad(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}
