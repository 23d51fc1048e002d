/** The same two stations, as people keep them: OBS01 at 54.33, -30.2 under 2950 m, and OBS02 at -4.5, 8.25 under 1381 m. */
export const STATION_LISTS = {
  ours: 'serial,network,station,latitude,longitude,elevation\n1,XO,OBS01,54.33,-30.2,-2950\n2,XO,OBS02,-4.5,8.25,-1381\n',
  kilometres: 'Latitude,Longitude,Elevation,Name\r\n54.33,-30.2,-2.950,OBS01\r\n\r\n-4.5,8.25,-1.381,obs02\r\n,,,\r\n',
  german:
    'Stationsliste;;;\nStand;01.06.2025;;\nStation;Breite;Länge;Wassertiefe\nOBS01;54,33;-30,2;2.950\nOBS02;4,5 S;8,25 O;1381,0\n',
  minutes: `Site\tLat\tLon\tDepth (m)\nOBS01\t54°19.8' N\t30°12' W\t2,950\nOBS02\t4° 30′ 00″ S\t008 15.0 E\t1381\n`,
  split:
    'OBS,Lat deg,Lat min,N/S,Lon deg,Lon min,E/W,Water depth [km]\nOBS-01,54,19.8,N,30,12,W,2.95\nOBS 02,4,30,S,8,15,E,1.381\n',
  merged:
    'Station,Latitude,,Longitude,,Depth\n,deg,min,deg,min,m\nOBS01,54,19.8,-30,12,-2950\nOBS02,-4,30,8,15,-1381\n',
  headed: 'sta,lat,Longitude (°W),elev_ft\nOBS01,54.33,30.2,-2950 m\nOBS02,-4.5,8.25 E,-4530.84\n',
  around: 'code,lat,lon,elevation,depth\nXO.OBS01,54.33,329.8,-2950,2\nXO.OBS02,-4.5,8.25,-1381,0\n',
  oneCell: 'Station;Position;Depth\nOBS01;54 19.8 N 30 12 W;2950\nOBS02;-4.5, 8.25;1381\n',
  fdsn:
    '#Network | Station | Latitude | Longitude | Elevation | SiteName | StartTime | EndTime\n' +
    'XO|OBS01|54.33|-30.2|-2950.0|Ridge, north|2025-06-03T00:00:00|\nXO|OBS02|-4.5|8.25|-1381.0|Fan|2025-06-03T00:00:00|2026-01-01T00:00:00\n',
  fdsnChannels: [
    '#Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth|Azimuth|Dip|SensorDescription|Scale|ScaleFreq|ScaleUnits|SampleRate|StartTime|EndTime',
    ...['HH1', 'HHZ'].map(
      (code) => `XO|OBS01||${code}|54.33|-30.2|-2950|0|0|0|Trillium|1e9|1|m/s|100|2025-06-03T00:00:00|`,
    ),
    'XO|OBS02||HHZ|-4.5|8.25|-1381|0|0|0|Trillium|1e9|1|m/s|100|2025-06-03T00:00:00|',
  ].join('\n'),
  spaces: '# sta   lat    lon   elev\nOBS01  54.33  -30.2  -2950\nOBS02  -4.5    8.25  -1381\n',
};
