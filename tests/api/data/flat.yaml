# Users at 3.6 GHz into a television dish, in the flat layout of SHARC 2024.
general:
  num_snapshots: 200
  imt_link: UPLINK
  system: FSS_ES
  enable_cochannel: true
imt:
  topology: MACROCELL
  intersite_distance: 600
  frequency: 3600
  bandwidth: 20
  bs_height: 20
  ue_distribution_type: CELL
  azimuth_range: -70, 90
  channel_model: CI
  line_of_sight_prob: 0.95
imt_antenna:
  bs_n_rows: 4
  ue_element_pattern: FIXED
fss_es:
  location: FIXED
  x: 900
  frequency: 3600
  antenna_pattern: ITU-R F.1245
  antenna_gain: 34
  diameter: 1.8
  channel_model: TVRO-URBAN
