# Macrocells at 3.5 GHz into a satellite dish in the next band, in the format of SHARC 2025.
general:
  num_snapshots: 200
  imt_link: DOWNLINK
  system: SINGLE_EARTH_STATION
  enable_cochannel: false
  enable_adjacent_channel: true
  seed: 7
imt:
  frequency: 3550
  bandwidth: 100
  adjacent_ch_emissions: ACLR
  adjacent_antenna_model: SINGLE_ELEMENT
  channel_model: UMa
  topology:
    type: MACROCELL
    macrocell:
      intersite_distance: 600
  bs:
    height: 20
    conducted_power: 22
    adjacent_ch_leak_ratio: 45
    antenna:
      array:
        downtilt: 6
        n_rows: 4
        n_columns: 8
        element_vert_spacing: 2.1
        horizontal_beamsteering_range: !!python/tuple [-60., 60.]
        vertical_beamsteering_range: !!python/tuple [90., 100.]
        subarray:
          is_enabled: true
          n_rows: 3
          element_vert_spacing: 0.7
          eletrical_downtilt: 3
  ue:
    distribution_distance: SQRT(UNIFORM)
    antenna:
      array:
        element_pattern: FIXED
        element_max_g: -4
        n_rows: 1
        n_columns: 1
single_earth_station:
  frequency: 3650
  bandwidth: 36
  noise_temperature: 100
  polarization_loss: 3
  adjacent_ch_reception: ACS
  adjacent_ch_selectivity: 30
  geometry:
    height: 5
    azimuth:
      type: UNIFORM_DIST
      uniform_dist:
        min: -90
        max: 90
    elevation:
      type: FIXED
      fixed: 40
    location:
      type: FIXED
      fixed:
        x: 8000
        y: 0
  antenna:
    pattern: ITU-R S.465
    gain: 38
    itu_r_s_465:
      diameter: 2.4
  channel_model: P452
  param_p452:
    percentage_p: RANDOM
    Hte: 20
    Hre: 5
    clutter_type: both_ends
