"""Optimal strategies by AequilibraE, on a transit graph that is built here independently."""

import numpy as np
import pandas as pd
from aequilibrae.paths.public_transport import HyperpathGenerating


def peer(instance, routes, *, transfer_penalty=0.0, waiting_factor=0.5):
    """A function from a destination to the expected minutes from each zone, with one penalty for each transfer."""
    network, edges = instance.network, []
    count = len(network.zones)
    for route in routes:
        for zones in route.directions:
            for place, zone in enumerate(zones):
                if place < len(zones) - 1:
                    edges.append((network.index[zone], count, transfer_penalty, route.frequency / 60 / waiting_factor))
                    edges.append((count, count + 1, network.arcs[zone, zones[place + 1]], np.inf))
                if place > 0:
                    edges.append((count, network.index[zone], 0.0, np.inf))
                count += 1
    nodes, zones = np.arange(count), np.arange(len(network.zones))
    frame = pd.DataFrame(edges, columns=["tail", "head", "trav_time", "freq"])
    hyperpaths = HyperpathGenerating(frame, o_vert_ids=zones, d_vert_ids=zones, nodes_to_indices=nodes)

    def expected(destination):
        hyperpaths.run((destination + 1) % len(zones), destination, 1.0)
        return np.array(hyperpaths.u_i_vec[: len(zones)]) - transfer_penalty

    return expected
