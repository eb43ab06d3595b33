# Anchors, merges, a repeated key and the numbers of YAML 1.1.
general: { system: EESS_SS, num_snapshots: 2_000, seed: 0x1F }
imt:
  adjacent_ch_emissions: SPECTRAL_MASK
  topology: { type: HOTSPOT, hotspot: { intersite_distance: 8:20 } }
  bs:
    height: 30
    height: 010
    antenna:
      array: &panel
        n_rows: 8
        <<: &element { element_max_g: 6, element_am: 25 }
  ue:
    azimuth_range: !!python/tuple [-30, 60]
    distribution_azimuth: UNIFORM
    antenna:
      array:
        n_columns: 0b10
        <<: [*element, *panel]
eess_ss:
  channel_model: P619
