"""A small site that uses all that a checkpoint has to keep and that ranks have to share."""

from itertools import product

MATERIALS = """*MATERIAL, NAME=GROUND
*DENSITY
2
*DAMPING, ALPHA=3, BETA=1e-4
*ELASTIC
40000, 0.3
*DRUCKER PRAGER
30, 1, 10
*DRUCKER PRAGER HARDENING
30, 0
120, 0.05
*MATERIAL, NAME=FILL
*DENSITY
2.1
*ELASTIC
30000, 0.28
*CAP PLASTICITY
40, 45, 0.5, 0, 0.03, 1
*CAP HARDENING
20, 0
200, 0.01
2000, 0.06
*SOLID SECTION, ELSET=GROUND, MATERIAL=GROUND
*SOLID SECTION, ELSET=FILL, MATERIAL=FILL
"""


def block(first, counts, corner, size, layers, kinds=("C3D8R",)):
    """Bricks, with each layer in the set named for it; their types take turns. Also returns the nodes' labels."""
    nodes = {index: first + n for n, index in enumerate(product(*(range(count + 1) for count in counts)))}
    lines = ["*NODE, NSET=ALL"]
    for index, label in nodes.items():
        lines.append(f"{label}, " + ", ".join(f"{corner[d] + size[d] * index[d] / counts[d]:.12g}" for d in range(3)))
    for n, (i, j, k) in enumerate(product(*map(range, counts))):
        kind = kinds[n % len(kinds)]
        square = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
        bases = [square[:3], [square[0], *square[2:]]] if kind == "C3D6" else [square]
        lines.append(f"*ELEMENT, TYPE={kind}, ELSET={layers[k]}")
        for half, base in enumerate(bases):
            labels = [nodes[x, y, z] for z in (k, k + 1) for x, y in base]
            lines.append(", ".join(map(str, [first + 2 * n + half, *labels])))
    return "\n".join(lines) + "\n", nodes


def node_set(name, nodes, where):
    return f"*NSET, NSET={name}\n" + "".join(f"{label}\n" for index, label in nodes.items() if where(*index))


def site(n):
    """Ground of 2n x n x 2 bricks, and tied to it two lifts of another mesh. A rigid plate lies on the ground."""
    ground, below = block(1, (2 * n, n, 2), (0, 0, -4), (16, 8, 4), ["DEEP", "SHALLOW"], ("C3D8R", "C3D8R", "C3D8"))
    fill, above = block(
        500000, (n + 1, n + 1, 2), (0, 0, 0), (8, 8, 3), ["LIFT-1", "LIFT-2"], ("C3D8R",) * 4 + ("C3D6",)
    )
    return (
        ground
        + fill
        + "*NODE, NSET=HANDLE\n999999, 16, 4, 1\n"
        + "*ELSET, ELSET=GROUND\nDEEP, SHALLOW\n*ELSET, ELSET=FILL\nLIFT-1, LIFT-2\n"
        + node_set("BASE", below, lambda i, j, k: k == 0)
        + node_set("SIDES", below, lambda i, j, k: j in (0, n))
        + node_set("BACK", below, lambda i, j, k: i == 0)
        + node_set("FRONT", below, lambda i, j, k: i == 2 * n and k > 0)
        + node_set("PLATE", below, lambda i, j, k: i >= 2 * n - 1 and k == 2)
        + node_set("CREST", above, lambda i, j, k: k == 2)
        + MATERIALS
        + """*SURFACE, NAME=BED
SHALLOW, S2
*SURFACE, NAME=FOOT
LIFT-1, S1
*TIE, NAME=JOINT, TYPE=NODE TO SURFACE
FOOT, BED
*EQUATION
2
PLATE, 3, 1, HANDLE, 3, -1
*AMPLITUDE, NAME=RISE, DEFINITION=SMOOTH STEP
0, 0, 0.1, 1
*BOUNDARY
BASE, 1, 3
SIDES, 2
BACK, 1
"""
    )


OUTPUT = """*OUTPUT, FIELD, VARIABLE=PRESELECT, NUMBER INTERVAL=3
*NODE OUTPUT
V, A
*OUTPUT, HISTORY, VARIABLE=PRESELECT, NUMBER INTERVAL=6
*NODE OUTPUT, NSET=BASE
RF3
*NODE OUTPUT, NSET=HANDLE
U3
*NODE OUTPUT, NSET=CREST
U3
*ELEMENT OUTPUT, ELSET=FILL
S33, PEEQ
"""

GROUND = f"""*STEP, NAME=GROUND
*GEOSTATIC, UTOL
*MODEL CHANGE, REMOVE
FILL
*DLOAD
, GRAV, 10, 0, 0, -1
*BOUNDARY
FRONT, 1
{OUTPUT}*END STEP
"""

LIFT_1 = """*STEP, NAME=LIFT-1, NLGEOM=YES
*STATIC
*MODEL CHANGE, ADD
LIFT-1
*CLOAD
HANDLE, 3, -900
*BOUNDARY
FRONT, 1, 1, -0.02
*END STEP
"""

LIFT_2 = """*STEP, NAME=LIFT-2
*STATIC
*MODEL CHANGE, ADD
LIFT-2
*DLOAD
LIFT-2, P2, 15
*BOUNDARY
FRONT, 1, 1, -0.03
*END STEP
"""


def shake(period, change="", options=""):
    return f"""*STEP
*DYNAMIC, EXPLICIT
, {period}
{change}*VARIABLE MASS SCALING, DT=0.004, FREQUENCY=25
*DLOAD, AMPLITUDE=RISE
LIFT-1, BX, 3
SHALLOW, P2, 10
*BOUNDARY, TYPE=VELOCITY, AMPLITUDE=RISE
FRONT, 1, 1, -0.05
{options}*END STEP
"""


def static_and_dynamic(n, period=0.3):
    return site(n) + GROUND + LIFT_1 + LIFT_2 + shake(period, "*MODEL CHANGE, REMOVE\nLIFT-2\n")


def dynamic(n, period=0.3):
    gravity = "*DLOAD\n, GRAV, 10, 0, 0, -1\n*CLOAD\nHANDLE, 3, -900\n"
    return (
        site(n)
        + shake(period, "*MODEL CHANGE, REMOVE\nLIFT-2\n", gravity + OUTPUT)
        + shake(period, "*MODEL CHANGE, ADD\nLIFT-2\n")
    )
