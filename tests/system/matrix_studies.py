"""One link, as a job of each study. test_matrix.py holds each of them to `eval link`.

A study says where it puts the link's ends, as keys of `eval link`. Its `answer` runs the link
against a criterion, and gives the budget and the margin that the study itself works out.
"""

import math
from dataclasses import dataclass

RECEIVER_BAND = {"freq_mhz": 4300, "bandwidth_mhz": 150}
IF_BANDWIDTH_MHZ = 0.312
EXCEEDED_PCT = 20
DISTANCE_KM = 3
# The receiver is due east of the transmitter, and each antenna points a little past the other.
TX_AIM = {"elevation_deg": 2, "azimuth_offset_deg": 15}
RX_AIM = {"elevation_deg": 5, "azimuth_offset_deg": 8}
TX_AZIMUTH_DEG, RX_AZIMUTH_DEG = 105, 278
MAST_M = 30

EVERYWHERE = {"free-space"}
OVER_COUNTRY = {"P.452", "P.452-16", "P.452-17", "P.452-18", "terrestrial", "simple-terrestrial"}
OVER_COUNTRY |= {"Hata", "RMa", "ITM", "ITM-area", "P.528", "P.1546", "P.1812"}
IN_STREETS = {"UMa", "UMi", "indoor-office", "ABG", "CI", "TVRO-urban", "TVRO-suburban"}
ON_A_SLANT = {"P.619", "simple-satellite"}


@dataclass(frozen=True)
class Link:
    transmitter: dict
    receiver: dict
    path: dict

    @property
    def is_slant(self):
        return self.path["model"] in ON_A_SLANT


def without(keys, *names):
    return {name: value for name, value in keys.items() if name not in names}


def held_still(antenna, downtilt_deg):
    """A sector's panel, with its beam on the boresight."""
    steering = {"steer_azimuth_deg": 0, "steer_elevation_deg": [-downtilt_deg] * 2}
    return antenna | steering | {"downtilt_deg": downtilt_deg}


class Study:
    models = EVERYWHERE | OVER_COUNTRY | IN_STREETS
    measures = ("interference_dbw", "inr_db", "pfd_dbw_m2", "interference_dbw_mhz")
    measures += ("pfd_0dbi_dbw_m2",)
    noise_bandwidth_mhz = RECEIVER_BAND["bandwidth_mhz"]
    thermal_dbw_mhz = -143.975  # At 290 K.
    side_bands = 1
    filters_own_band = True

    def adapt(self, link):
        """The link without what has no meaning in this study."""
        return link

    def placing(self, link):
        return {
            "distance_km": DISTANCE_KM,
            "clutter_at": "transmitter",
            "transmitter": {"height_m": MAST_M, **TX_AIM},
            "receiver": {"height_m": 2500 if link.is_slant else 10, **RX_AIM},
        }


class MonteCarloVictim(Study):
    models = Study.models | ON_A_SLANT
    terms = {"tx_gain_dbi": "gain_to_victim_dbi", "rx_gain_dbi": "victim_gain_dbi"}

    def adapt(self, link):
        # A mask gives what a base station radiates, so the station's own loss would not come off.
        return Link(without(link.transmitter, "feeder_loss_db"), link.receiver, link.path)

    def job(self, link, station, band, aim, azimuth_deg):
        network = {"load": 1, "users_per_bs": 1, "guard_ratio": 0, "resource_block_mhz": 1}
        panel = held_still(station["antenna"], -aim["elevation_deg"])
        return {
            "study": "monte-carlo",
            "snapshots": 40,
            "network": network | band | {"path_loss": {"model": "free-space"}},
            "topology": {"kind": "single", "cell_radius_m": 50, "earth": "curved"}
            | {"azimuth_deg": azimuth_deg},
            "bs": station | {"antenna": panel},
            "ue": {"height_m": 1.5, "antenna": {"pattern": "omni"}},
            "path": link.path,
        }

    def budget_and_margin(self, guardband, job):
        margin_db = guardband.result_of(job)["criteria"]["margin_db"][0]
        names = {theirs: ours for ours, theirs in self.terms.items()}
        return guardband.replay(job).rename(columns=names), margin_db

    def answer(self, guardband, link, criterion):
        sent = link.transmitter
        band = {key: sent[key] for key in RECEIVER_BAND}
        station = {"height_m": MAST_M, "power_dbm": sent["power_dbm"], "antenna": sent["antenna"]}
        job = self.job(link, station, band, TX_AIM, TX_AZIMUTH_DEG)
        job["emission"] = without(sent, *band, *station)
        job["victim"] = link.receiver | {
            "kind": "radio-astronomy",
            "x_m": 1000 * DISTANCE_KM,
            "height_m": self.placing(link)["receiver"]["height_m"],
            "azimuth_deg": RX_AZIMUTH_DEG,
            "elevation_deg": RX_AIM["elevation_deg"],
        }
        return self.budget_and_margin(guardband, job | {"criterion": criterion})


class MonteCarloInterferer(MonteCarloVictim):
    measures = ("interference_dbw", "inr_db", "interference_dbw_mhz")
    terms = {"rx_gain_dbi": "gain_to_victim_dbi", "tx_gain_dbi": "victim_gain_dbi"}
    filters_own_band = False

    def adapt(self, link):
        # A replay gives the power behind the base station's feeder, so that is no term of its own.
        return Link(link.transmitter, without(link.receiver, "feeder_loss_db"), link.path)

    def placing(self, link):
        placing = super().placing(link) | {"clutter_at": "receiver"}
        placing["transmitter"]["height_m"] = 2500 if link.is_slant else 10
        placing["receiver"]["height_m"] = MAST_M
        return placing

    def answer(self, guardband, link, criterion):
        station = without(link.receiver, *RECEIVER_BAND) | {"height_m": MAST_M, "power_dbm": 0}
        job = self.job(link, station, RECEIVER_BAND, RX_AIM, RX_AZIMUTH_DEG)
        job["network"]["link"] = "uplink"
        job["interferer"] = link.transmitter | {
            "kind": "fixed-service",
            "x_m": -1000 * DISTANCE_KM,
            "height_m": self.placing(link)["transmitter"]["height_m"],
            "azimuth_deg": TX_AZIMUTH_DEG,
            "elevation_deg": TX_AIM["elevation_deg"],
        }
        return self.budget_and_margin(guardband, job | {"criterion": criterion})


class Coordination(Study):
    def answer(self, guardband, link, criterion):
        """The margin is that of limits close to the given one: the last that the sweep exceeds."""
        (measure,) = without(criterion, "exceeded_pct")
        steps_db = [0.01 * step for step in range(-5, 6)]
        station = {"site": [0, 0], "height_m": MAST_M, "azimuth_deg": TX_AZIMUTH_DEG}
        result = guardband.result_of(
            {
                "study": "coordination",
                "freq_mhz": link.transmitter["freq_mhz"],
                "station": without(link.transmitter, "freq_mhz")
                | station
                | {"elevation_deg": TX_AIM["elevation_deg"]},
                "receiver": link.receiver | self.placing(link)["receiver"],
                "path": without(link.path, "time_pct", "lat_deg"),
                "radials": {"azimuth_step_deg": 90, "max_distance_km": DISTANCE_KM},
                "criterion": [criterion | {measure: criterion[measure] + db} for db in steps_db],
                "budget": {"azimuth_deg": 90, "distance_km": DISTANCE_KM},
            }
        )
        exceeded_count = result["contours"].query("azimuth_deg == 90")["truncated"].sum()
        margin_db = 0.055 - 0.01 * exceeded_count
        return result["budget"].query("criterion == 'criterion-1'"), margin_db


class Separation(Study):
    def placing(self, link):
        return super().placing(link) | {"clutter_at": "receiver"}

    def answer(self, guardband, link, criterion):
        placing = self.placing(link)
        result = guardband.result_of(
            {
                "study": "separation",
                "interferer": link.transmitter | placing["transmitter"],
                "victim": link.receiver | placing["receiver"],
                "path": link.path,
                "target": {"distance_km": DISTANCE_KM},
                "criterion": criterion,
            }
        )
        return result["budget"], result["requirements"]["margin_db"][0]


class GeostationaryArc(Study):
    """One satellite, 60 degrees of arc due south of the receiver."""

    models = EVERYWHERE | ON_A_SLANT
    earth_m, orbit_m, angle_rad = 6_378_137, 42_164_000, math.radians(60)
    rise_m = orbit_m * math.cos(angle_rad) - earth_m
    range_m = math.hypot(orbit_m * math.sin(angle_rad), rise_m)
    elevation_rad = math.asin(rise_m / range_m)

    def adapt(self, link):
        # A satellite is known by its flux, which leaves it no antenna and no mask but a ratio.
        sent = {key: link.transmitter[key] for key in ("freq_mhz", "bandwidth_mhz", "power_dbm")}
        return Link(sent | {"aclr_db": 30}, link.receiver, link.path)

    def placing(self, link):
        # The same range and elevation, from the smaller sphere that a link stands on.
        sphere_m, height_m = 6_371_000, 10
        ahead_m = self.range_m * math.cos(self.elevation_rad)
        above_m = sphere_m + self.rise_m
        return {
            "distance_km": sphere_m * math.atan2(ahead_m, above_m) / 1000,
            "clutter_at": "receiver",
            "transmitter": {"height_m": math.hypot(ahead_m, above_m) - sphere_m + height_m},
            "receiver": {"height_m": height_m, **RX_AIM},
        }

    def answer(self, guardband, link, criterion):
        sent = link.transmitter
        spread = 4 * math.pi * self.range_m**2 * sent["bandwidth_mhz"] * 1e6
        flux = {"arrival_deg": 0, "dbw_m2_hz": sent["power_dbm"] - 30 - 10 * math.log10(spread)}
        result = guardband.result_of(
            {
                "study": "gso-arc",
                "satellites": without(sent, "power_dbm") | {"longitudes_deg": 0, "pfd_mask": flux},
                "receiver": link.receiver | {"elevation_deg": RX_AIM["elevation_deg"]},
                "path": link.path,
                "grid": {"lat_deg": 60, "azimuth_deg": 180 + RX_AIM["azimuth_offset_deg"]},
                "criterion": criterion,
            }
        )
        limit_db = result["freed"]["criterion_inr_db"][0]
        return result["budget"], limit_db - result["grid"]["inr_deterministic_db"][0]


class AltimeterEmitter(Study):
    """So near that the study's flat ground is as good as a sphere."""

    models = EVERYWHERE | OVER_COUNTRY | ON_A_SLANT
    noise_bandwidth_mhz = IF_BANDWIDTH_MHZ
    thermal_dbw_mhz = -144  # M.2059 rounds it.
    side_bands = 2
    range_m = 300

    def adapt(self, link):
        # Without an ACS, nothing from outside the sweep would reach the IF.
        receiver = {"acs_db": 0} | link.receiver
        if self.off_nadir_deg(link) == 90 and "rows" in receiver["antenna"]:
            # An even count of rows has a null in its own plane, where only rounding is left.
            receiver["antenna"] = receiver["antenna"] | {"rows": 3}
        return Link(link.transmitter, receiver, link.path)

    def off_nadir_deg(self, link):
        return 90 if link.path["model"] in OVER_COUNTRY else 60

    def placing(self, link):
        angle_rad = math.radians(self.off_nadir_deg(link))
        height_m = MAST_M + self.range_m * math.cos(angle_rad)
        return {
            "distance_km": self.range_m * math.sin(angle_rad) / 1000,
            "clutter_at": "transmitter",
            "transmitter": {"height_m": MAST_M, **TX_AIM},
            "receiver": {"height_m": height_m, "elevation_deg": -90},
        }

    def job(self, link, criterion):
        altimeter = without(link.receiver, *RECEIVER_BAND) | {"preset": "M.2059-D1"}
        return {
            "study": "altimeter",
            "altimeter": altimeter,
            "path": link.path,
            "criterion": criterion | {"name": "ours"},
        }

    def answer(self, guardband, link, criterion):
        place = self.placing(link)["transmitter"] | {"off_nadir_deg": self.off_nadir_deg(link)}
        job = self.job(link, criterion) | {"emitter": link.transmitter | place}
        result = guardband.result_of(job)
        safe_m = result["limits"].set_index("limit")["distance_m"]["ours"]
        return result["budget"].query("limit == 'ours'"), 20 * math.log10(self.range_m / safe_m)


class AltimeterApproach(AltimeterEmitter):
    """One sector, on the centre line ahead of the aircraft."""

    def answer(self, guardband, link, criterion):
        placing = self.placing(link)
        altitude_m = placing["receiver"]["height_m"]
        aircraft_x_m = 300 - altitude_m / math.tan(math.radians(3))
        station = {"x_m": aircraft_x_m + 1000 * placing["distance_km"], "y_m": 0}
        station["azimuth_deg"] = 180 - TX_AIM["azimuth_offset_deg"]
        panel = held_still(link.transmitter["antenna"], -TX_AIM["elevation_deg"])
        sector = {"antenna": panel, "height_m": MAST_M, "station": station, "users": {"count": 1}}
        job = self.job(link, criterion) | {
            "trials": 40,
            "flight": {"altitude_m": altitude_m, "ground_speed_m_s": 70},
            "echo": {"snr_db": 24, "snr_altitude_m": 430},
            "network": link.transmitter | sector,
        }
        margin_db = guardband.result_of(job)["criteria"]["margin_db"][0]
        budget = guardband.replay(job).query("airport_rule == 'off'")
        # A replay's power is that at the input, which the ACS of the IF has yet to lessen.
        lessened_db = budget["desensitising_dbw"] - budget["interference_dbw"]
        budget["power_dbm"] += lessened_db
        return budget.assign(interference_dbw=budget["desensitising_dbw"]), margin_db


STUDIES = [
    MonteCarloVictim(),
    MonteCarloInterferer(),
    Coordination(),
    Separation(),
    GeostationaryArc(),
    AltimeterEmitter(),
    AltimeterApproach(),
]
