export const USGS_CSV = `time,latitude,longitude,depth,mag,magType,nst,gap,dmin,rms,net,id,updated,place,type,horizontalError,depthError,magError,magNst,status,locationSource,magSource
2025-06-03T13:12:00.250Z,54.62,-30.31,8,3.9,mb,31,80,4.2,0.61,us,us0001,2025-07-01T10:00:00.040Z,"Ridge, north",earthquake,7.1,1.8,0.09,28,reviewed,us,us
2025-06-14T02:03:04.000Z,-17.5,179.25,560.5,6.1,mww,90,22,3.1,0.8,us,us0002,2025-07-02T10:00:00.040Z,Fiji,earthquake,6,2,0.05,30,reviewed,us,us
`;

export const FDSN_TEXT = `#EventID | Time | Latitude | Longitude | Depth/km | Author | Catalog | Contributor | ContributorID | MagType | Magnitude | MagAuthor | EventLocationName
11|2025-06-03T13:12:00.25|54.62|-30.31|8.0|us|PDE|us|us0001|mb|3.9|us|Ridge, north
12|2025-06-14T02:03:04|-17.5|179.25|560.5|us|PDE|us|us0002|Mww|6.1|us|Fiji
`;

const origin = (id: string, time: string, latitude: number, longitude: number, depthM: number) => `
<origin publicID="smi:o/${id}"><time><value>${time}</value><uncertainty>0.3</uncertainty></time>
<latitude><value>${latitude}</value></latitude><longitude><value>${longitude}</value></longitude>
<depth><value>${depthM}</value><uncertainty>1800</uncertainty></depth>
<arrival publicID="smi:a/${id}"><phase>P</phase></arrival></origin>`;

const magnitude = (id: string, value: number) =>
  `<magnitude publicID="smi:m/${id}"><mag><value>${value}</value></mag><type>mb</type></magnitude>`;

/** The first event's preferred origin and magnitude come second, and the second event names none. */
export const QUAKE_ML = `<?xml version="1.0" encoding="UTF-8"?>
<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">
<eventParameters publicID="smi:list"><description>A list</description>
<event publicID="smi:e/1"><description><text>Ridge, north</text><type>region name</type></description>
<pick publicID="smi:p/1"><time><value>2025-06-03T13:12:09Z</value></time></pick>
${origin('early', '2025-06-03T13:11:58Z', 54, -30, 10_000)}${origin('late', '2025-06-03T13:12:00.250000Z', 54.62, -30.31, 8000)}
${magnitude('early', 4.4)}${magnitude('late', 3.9)}
<preferredOriginID> smi:o/late </preferredOriginID><preferredMagnitudeID>smi:m/late</preferredMagnitudeID></event>
<event publicID="smi:e/2"><type>earthquake</type><description><text>Fiji</text></description>
${origin('only', '2025-06-14T02:03:04', -17.5, 179.25, 560_500)}${magnitude('only', 6.1)}</event>
</eventParameters></q:quakeml>
`;

export const KEPT_BY_HAND = `Events of the cruise;;;;;;
;;;;;;
Date;Time (UTC+2);Lat;Long;Depth [km];ML;Region
03.06.2025;15:12:00,25;54°37.2' N;30°18.6' W;8;3,9;Ridge, north
14.06.2025;04:03:04;17°30' S;179°15' E;560,5;Mw 6,1;Fiji
`;
