-- A hub's history as release 1 wrote it, from simulated signals: two pragmas, and sqlite3's .dump
-- with only the first four spots. The table `forgotten` is added, as pruning would leave it.
PRAGMA application_id = 1112691027;
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE spots (id INTEGER PRIMARY KEY, utc_ms INTEGER NOT NULL, call TEXT NOT NULL, kind TEXT NOT NULL, freq_hz REAL NOT NULL, band TEXT, continent TEXT, snr_db REAL NOT NULL, simulated INTEGER NOT NULL, json TEXT NOT NULL);
INSERT INTO spots VALUES(1797843110571327,1797843110562,'DL1ABC','cq',7020700.0,'40m','EU',27.899999999999998579,0,'{"type":"spot","t":17.152,"channel":1,"freq_hz":7020700.0,"call":"DL1ABC","kind":"cq","wpm":30.0,"snr_db":27.9,"confidence":1.0,"country":"Fed. Rep. of Germany","continent":"EU","cq_zone":14,"itu_zone":28,"id":1797843110571327,"band":"40m","spotter":"N0CALL","utc":"2026-12-21T08:51:50.562Z","node":"attic","receiver":"standard input","heard_by":[{"node":"attic","receiver":"standard input","utc":"2026-12-21T08:51:50.562Z","freq_hz":7020700.0,"snr_db":27.9,"wpm":30.0},{"node":"shed","receiver":"standard input","utc":"2026-12-21T08:51:52.495Z","freq_hz":7020700.0,"snr_db":27.9,"wpm":30.0}]}');
INSERT INTO spots VALUES(1797843111542334,1797843111523,'K1DE','de',7020700.0,'40m','NA',27.60000000000000142,0,'{"type":"spot","t":36.608,"channel":1,"freq_hz":7020700.0,"call":"K1DE","kind":"de","wpm":30.0,"snr_db":27.6,"confidence":1.0,"country":"United States of America","continent":"NA","cq_zone":5,"itu_zone":8,"watched":true,"id":1797843111542334,"band":"40m","spotter":"N0CALL","utc":"2026-12-21T08:51:51.523Z","node":"attic","receiver":"standard input","heard_by":[{"node":"attic","receiver":"standard input","utc":"2026-12-21T08:51:51.523Z","freq_hz":7020700.0,"snr_db":27.6,"wpm":30.0}]}');
INSERT INTO spots VALUES(1797843113361343,1797843113349,'EA1KLD','cq',700.0,NULL,'EU',27.899999999999998579,0,'{"type":"spot","t":16.128,"channel":1,"freq_hz":700.0,"call":"EA1KLD","kind":"cq","wpm":30.0,"snr_db":27.9,"confidence":1.0,"country":"Spain","continent":"EU","cq_zone":14,"itu_zone":37,"id":1797843113361343,"utc":"2026-12-21T08:51:53.349Z","relative":true,"node":"garden","receiver":"standard input","heard_by":[{"node":"garden","receiver":"standard input","utc":"2026-12-21T08:51:53.349Z","freq_hz":700.0,"snr_db":27.9,"wpm":30.0}]}');
INSERT INTO spots VALUES(1797843124309847,1797843124306,'PA3LN','cq',14009022.300000000745,'20m','EU',16.80000000000000071,1,'{"type":"spot","t":10.24,"channel":1,"freq_hz":14009022.3,"call":"PA3LN","kind":"cq","wpm":30.9,"snr_db":16.8,"confidence":1.0,"country":"Netherlands","continent":"EU","cq_zone":14,"itu_zone":27,"id":1797843124309847,"band":"20m","utc":"2026-12-21T08:52:04.306Z","simulated":true,"node":"show","receiver":"demo","heard_by":[{"node":"show","receiver":"demo","utc":"2026-12-21T08:52:04.306Z","freq_hz":14009022.3,"snr_db":16.8,"wpm":30.9}]}');
CREATE TABLE nodes (name TEXT PRIMARY KEY, last_id INTEGER NOT NULL);
INSERT INTO nodes VALUES('attic',1797843111527436);
INSERT INTO nodes VALUES('shed',1797843112500862);
INSERT INTO nodes VALUES('garden',1797843113349064);
INSERT INTO nodes VALUES('show',1797843124351455);
CREATE TABLE forgotten (last_id INTEGER NOT NULL);
INSERT INTO forgotten VALUES(1797843110000000);
CREATE INDEX spots_by_time ON spots (utc_ms);
CREATE INDEX spots_by_call ON spots (call);
COMMIT;
