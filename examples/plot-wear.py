"""Draws the chief wear curves of a run in physical units:  python3 plot-wear.py FOLDER PICTURE"""
import csv
import sys

import matplotlib.pyplot as plt
import numpy as np

if len(sys.argv) != 3:
    sys.exit(__doc__)
folder, picture = sys.argv[1:]


def read(name):
    """The table's columns, by their names without units. An empty cell becomes NaN."""
    with open(f"{folder}/{name}") as file:
        header, *rows = csv.reader(file)
    names = [title.split(" ")[0] for title in header]
    return {
        name: np.array([row[index] or "nan" for row in rows], dtype=str if name == "surface" else float)
        for index, name in enumerate(names)
    }


observables, wear, particles = read("observables.csv"), read("wear.csv"), read("wear-particles.csv")
profile, spectra = read("velocity-profile.csv"), read("surface-spectra.csv")
figure, axes = plt.subplots(2, 3, figsize=(13, 7), layout="constrained")
friction, volumes, sizes, roughness, spectrum, velocity = axes.flat
for panel in (friction, volumes, sizes, roughness):
    panel.set_xlabel("Sliding distance (nm)")

friction.plot(observables["slidingDistance"], observables["tangentialForce"] / 1000, linewidth=0.8)
friction.set_ylabel("Friction force (µN)")

for column, label in [("wearVolume", "worn"), ("thirdBodyVolume", "third body"), ("debrisVolume", "in wear particles")]:
    volumes.plot(wear["slidingDistance"], wear[column], label=label)
volumes.plot(wear["slidingDistance"], wear["transferToLower"] + wear["transferToUpper"], label="transferred")
volumes.set(ylabel="Volume (nm³)", ylim=(0, 1.35 * volumes.get_ylim()[1]))

for cluster in np.unique(particles["cluster"]):
    rows = particles["cluster"] == cluster
    sizes.plot(particles["slidingDistance"][rows], particles["diameter"][rows], ".-", markersize=3, linewidth=1)
sizes.set(ylabel="Diameter of each wear particle (nm)", ylim=(0, None))

for side, colour in [("lower", "C0"), ("upper", "C1")]:
    roughness.plot(wear["slidingDistance"], wear[f"{side}Roughness"], label=side)
    for time, state, style in [(wear["time"][0], "fresh", "--"), (wear["time"][-1], "worn", "-")]:
        rows = (spectra["time"] == time) & (spectra["surface"] == side)
        spectrum.loglog(spectra["wavenumber"][rows], spectra["power"][rows], style, color=colour, label=f"{side}, {state}")
roughness.set(ylabel="RMS roughness (nm)", ylim=(0, None))
spectrum.set(xlabel="Wavenumber (1/nm)", ylabel="Power spectral density (nm⁴)")

for survey in (len(wear["time"]) // 4, -1):
    rows = profile["time"] == wear["time"][survey]
    label = f"at {wear['slidingDistance'][survey]:.0f} nm"
    velocity.plot(1000 * profile["velocity"][rows], profile["height"][rows], ".-", label=label)
velocity.set(xlabel="Velocity (m/s)", ylabel="Height above the lower wall (nm)")

for panel in (volumes, roughness, spectrum, velocity):
    panel.legend()
figure.savefig(picture, dpi=100)
