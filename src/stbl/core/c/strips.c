/* A member as strips of plate between lines that run along it.
 *
 * Along the member everything is cubic. Across a strip the displacement is linear between its two lines, plus a cubic
 * bulge, normal to the strip, that comes from the twist of each line relative to the chord between them.
 *
 * Membrane strains are Green's, exact in any rotation. Changes of curvature are Kirchhoff's, linear in the
 * displacements, which holds while the section twists by less than about 0.4 radians. The transverse and the shear
 * strain are averaged across the strip, and Poisson's contraction is left free, or the strip would lock in its plane.
 *
 * Strains, in the axes 1 along and 2 across: e11, e22, g12, then the three changes of curvature. */
#include "member.h"

enum { FREEDOMS = 4 * LINE, FIELDS = 4, STRAINS = 6, LAYERS = 5, ROWS = 12 * POINTS * POINTS };
enum { ALONG, ACROSS, SHEAR, BENDING };
/* Simpson's rule through the thickness is exact for both the elastic and the fully plastic moment. */
static const double LAYER[LAYERS] = {-0.5, -0.25, 0, 0.25, 0.5};
static const double LAYER_WEIGHT[LAYERS] = {1. / 12, 4. / 12, 2. / 12, 4. / 12, 1. / 12};
static const double HALF_ROOT_TWO = 0.70710678118654752;

/* One strip at one station. */
typedef struct {
    double normal[3], normal_rate[3], width, width_rate, thickness;
    double twisting;        /* scales the twist of the strip, to give the section's torsion constant */
    double filling[POINTS]; /* scales the membrane at each point across, to give the area of any fillets */
} Cut;

typedef struct {
    int stations, lines, strips, width;
    double modulus, poisson, hardening;
    const double *places;    /* (station); two that are equal make a hinge, with no element between them */
    const int *edges;        /* (strip, 2): its lines */
    const double *positions; /* (station, line, value or rate, 3) */
    const Cut *cuts;         /* (station, strip) */
    const double *strengths; /* (element) */
} Strips;

typedef double Row[FREEDOMS]; /* a linear function of one strip's unknowns: (end, edge, LINE) */

/* One Gauss point. */
typedef struct {
    double area, axes[2][3];
    Row slopes[2][3]; /* of the displacement, along the two axes */
    Row rates[STRAINS];
    double strains[STRAINS];
} Point;

/* The fields, by (value or rate, field, component) at one end: the displacements of the two lines, then the bulges
 *     normal * (width * twist - normal . (second displacement - first)). */
static void end_fields(const Cut *cut, int end, Row fields[2][FIELDS][3]) {
    const int first = 2 * end * LINE, second = first + LINE;
    const double *normal = cut->normal, *turning = cut->normal_rate;
    for (int edge = 0; edge < 2; edge++) {
        const int line = first + edge * LINE;
        for (int i = 0; i < 3; i++) {
            double *bulge = fields[0][2 + edge][i], *rate = fields[1][2 + edge][i];
            fields[0][edge][i][line + i] = fields[1][edge][i][line + RATE + i] = 1;
            bulge[line + TWIST] = rate[line + RATE + TWIST] = cut->width * normal[i];
            rate[line + TWIST] = cut->width_rate * normal[i] + cut->width * turning[i];
            for (int j = 0; j < 3; j++) {
                bulge[first + j] = rate[first + RATE + j] = normal[i] * normal[j];
                bulge[second + j] = rate[second + RATE + j] = -bulge[first + j];
                rate[first + j] = turning[i] * normal[j] + normal[i] * turning[j];
                rate[second + j] = -rate[first + j];
            }
        }
    }
}

/* The weights of the fields across the strip, by order of derivative. */
INLINE void across_shapes(double at, double shapes[3][FIELDS]) {
    const double linear[3][2] = {{1 - at, at}, {-1, 1}, {0, 0}};
    for (int order = 0; order < 3; order++) {
        double cubics[4];
        hermite(at, 1, order, cubics);
        shapes[order][0] = linear[order][0];
        shapes[order][1] = linear[order][1];
        shapes[order][2] = cubics[1];
        shapes[order][3] = cubics[3];
    }
}

INLINE void mix(double *restrict row, Row fields[FIELDS][3], int component, const double *shapes) {
    for (int f = 0; f < FREEDOMS; f++)
        row[f] = shapes[0] * fields[0][component][f] + shapes[1] * fields[1][component][f] +
                 shapes[2] * fields[2][component][f] + shapes[3] * fields[3][component][f];
}

INLINE void project(double *restrict row, const double *direction, Row vector[3]) {
    for (int f = 0; f < FREEDOMS; f++)
        row[f] = direction[0] * vector[0][f] + direction[1] * vector[1][f] + direction[2] * vector[2][f];
}

/* The geometry of a point, its slopes, and its rates of curvature. `lines` and `fields` are by order along. */
static void locate(Point *point, double at, double lines[3][2][3], Row fields[3][FIELDS][3], double twisting) {
    double shapes[3][FIELDS], forward[3], curving[3], across[3], warping[3], normal[3];
    double *along = point->axes[0], *sideways = point->axes[1];
    across_shapes(at, shapes);
    for (int i = 0; i < 3; i++) {
        forward[i] = (1 - at) * lines[1][0][i] + at * lines[1][1][i];
        curving[i] = (1 - at) * lines[2][0][i] + at * lines[2][1][i];
        across[i] = lines[0][1][i] - lines[0][0][i];
        warping[i] = lines[1][1][i] - lines[1][0][i];
    }
    const double per_length = 1 / root(dot(forward, forward, 3)), skew = dot(across, forward, 3) * per_length;
    const double per_width = 1 / root(dot(across, across, 3) - skew * skew), lean = skew * per_length * per_width;
    for (int i = 0; i < 3; i++) {
        along[i] = forward[i] * per_length;
        sideways[i] = (across[i] - skew * along[i]) * per_width;
    }
    for (int i = 0; i < 3; i++)
        normal[i] = along[(i + 1) % 3] * sideways[(i + 2) % 3] - along[(i + 2) % 3] * sideways[(i + 1) % 3];
    point->area = 1 / (per_length * per_width);

    Row second[3][3], bent[3], tilt[2]; /* second derivatives: along twice, along and across, across twice */
    for (int i = 0; i < 3; i++) {
        double *first = point->slopes[0][i], *other = point->slopes[1][i];
        mix(first, fields[1], i, shapes[0]);
        mix(other, fields[0], i, shapes[1]);
        for (int f = 0; f < FREEDOMS; f++) {
            other[f] = other[f] * per_width - first[f] * lean;
            first[f] *= per_length;
        }
        for (int k = 0; k < 3; k++) mix(second[k][i], fields[2 - k], i, shapes[k]);
    }
    for (int k = 0; k < 3; k++) project(bent[k], normal, second[k]);
    for (int axis = 0; axis < 2; axis++) {
        project(tilt[axis], normal, point->slopes[axis]);
        add(bent[0], -dot(curving, point->axes[axis], 3), tilt[axis], FREEDOMS);
        add(bent[1], -dot(warping, point->axes[axis], 3), tilt[axis], FREEDOMS);
    }
    for (int f = 0; f < FREEDOMS; f++) {
        const double crossed = per_width * bent[1][f] - lean * bent[0][f];
        point->rates[BENDING + ALONG][f] = per_length * per_length * bent[0][f];
        point->rates[BENDING + ACROSS][f] = per_width * (per_width * bent[2][f] - lean * bent[1][f]) - lean * crossed;
        point->rates[BENDING + SHEAR][f] = 2 * twisting * per_length * crossed;
    }
}

static void measure(Point *point, const double *own, int is_linear) {
    double moved[2][3], tangents[2][3], halfway[2][3];
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < 3; i++) {
            moved[axis][i] = dot(point->slopes[axis][i], own, FREEDOMS);
            tangents[axis][i] = point->axes[axis][i] + (is_linear ? 0 : moved[axis][i]);
            halfway[axis][i] = (tangents[axis][i] + point->axes[axis][i]) / 2;
        }
        point->strains[axis] = dot(halfway[axis], moved[axis], 3);
        project(point->rates[axis], tangents[axis], point->slopes[axis]);
    }
    point->strains[SHEAR] = dot(halfway[0], moved[1], 3) + dot(halfway[1], moved[0], 3);
    project(point->rates[SHEAR], tangents[0], point->slopes[1]);
    for (int i = 0; i < 3; i++) add(point->rates[SHEAR], tangents[1][i], point->slopes[0][i], FREEDOMS);
    for (int k = BENDING; k < STRAINS; k++) point->strains[k] = dot(point->rates[k], own, FREEDOMS);
}

/* Replaces the transverse and the shear strain by their means across the strip. */
static void average(Point points[POINTS], double poisson) {
    double strains[3] = {0};
    Row rates[3] = {{0}};
    for (int p = 0; p < POINTS; p++) {
        add(strains, WEIGHT[p], points[p].strains, 3);
        for (int k = 0; k < 3; k++) add(rates[k], WEIGHT[p], points[p].rates[k], FREEDOMS);
    }
    for (Point *point = points; point < points + POINTS; point++) {
        point->strains[ACROSS] = strains[ACROSS] - poisson * (point->strains[ALONG] - strains[ALONG]);
        point->strains[SHEAR] = strains[SHEAR];
        for (int f = 0; f < FREEDOMS; f++)
            point->rates[ACROSS][f] = rates[ACROSS][f] - poisson * (point->rates[ALONG][f] - rates[ALONG][f]);
        copy(point->rates[SHEAR], rates[SHEAR], FREEDOMS);
    }
}

/* Between (11, 22, 12) and (sum, difference, 12), in which plane stress is diagonal. It is its own inverse. */
INLINE void diagonalise(double *first, double *second) {
    const double sum = (*first + *second) * HALF_ROOT_TWO;
    *second = (*first - *second) * HALF_ROOT_TWO;
    *first = sum;
}

/* Gives the forces and moments per width, and their tangent. Returns the highest equivalent stress. */
static double resist(const Mises *steel, double thickness, double filling, const double *strains, const double *before,
                     double *after, double *forces, double tangent[STRAINS][STRAINS]) {
    double own[STRAINS], highest = 0;
    const double depth = thickness / root(filling); /* a filled membrane keeps the plate's bending stiffness */
    copy(own, strains, STRAINS);
    fill(forces, STRAINS, 0);
    for (int k = 0; k < STRAINS; k++) fill(tangent[k], STRAINS, 0);
    for (int k = 0; k < STRAINS; k += 3) diagonalise(own + k, own + k + 1);
    for (int layer = 0; layer < LAYERS; layer++) {
        static const double VIRGIN[HISTORY] = {0};
        const double lever = LAYER[layer] * depth, weight = LAYER_WEIGHT[layer] * thickness * filling;
        double strain[3], stress[3], stiffness[3][3], unused[HISTORY];
        for (int i = 0; i < 3; i++) strain[i] = own[i] + lever * own[BENDING + i];
        highest = greater(highest, mises(steel, strain, before ? before + layer * HISTORY : VIRGIN,
                                         before ? after + layer * HISTORY : unused, stress, stiffness));
        for (int i = 0; i < 3; i++) {
            forces[i] += weight * stress[i];
            forces[BENDING + i] += weight * lever * stress[i];
            add(tangent[i], weight, stiffness[i], 3);
            add(tangent[i] + BENDING, weight * lever, stiffness[i], 3);
            add(tangent[BENDING + i], weight * lever, stiffness[i], 3);
            add(tangent[BENDING + i] + BENDING, weight * lever * lever, stiffness[i], 3);
        }
    }
    for (int k = 0; k < STRAINS; k += 3) {
        diagonalise(forces + k, forces + k + 1);
        for (int i = 0; i < STRAINS; i++) diagonalise(tangent[i] + k, tangent[i] + k + 1);
        for (int i = 0; i < STRAINS; i++) diagonalise(tangent[k] + i, tangent[k + 1] + i);
    }
    return highest;
}

/* A strip's matrix is the sum of the outer products left[row] * right[row]. */
typedef struct {
    int count;
    Row left[ROWS], right[ROWS];
} Products;

/* The stiffness that the membrane forces give. `forces` are times their areas, and are averaged as the strains were. */
static void add_geometric(Products *products, Point points[POINTS], double forces[POINTS][STRAINS], double poisson) {
    double across = 0, shear = 0;
    for (int p = 0; p < POINTS; p++) {
        across += forces[p][ACROSS];
        shear += forces[p][SHEAR];
    }
    for (int p = 0; p < POINTS; p++) {
        const double along = forces[p][ALONG] - poisson * (forces[p][ACROSS] - WEIGHT[p] * across);
        const double pulls[2][2] = {{along, WEIGHT[p] * shear}, {WEIGHT[p] * shear, WEIGHT[p] * across}};
        for (int axis = 0; axis < 2; axis++) {
            for (int i = 0; i < 3; i++) {
                double *right = products->right[products->count];
                copy(products->left[products->count++], points[p].slopes[axis][i], FREEDOMS);
                for (int f = 0; f < FREEDOMS; f++)
                    right[f] = pulls[axis][0] * points[p].slopes[0][i][f] + pulls[axis][1] * points[p].slopes[1][i][f];
            }
        }
    }
}

static void add_material(Products *products, const Point *point, double tangent[STRAINS][STRAINS]) {
    for (int k = 0; k < STRAINS; k++) {
        Row right = {0};
        for (int j = 0; j < STRAINS; j++) add(right, point->area * tangent[k][j], point->rates[j], FREEDOMS);
        copy(products->right[products->count], right, FREEDOMS);
        copy(products->left[products->count++], point->rates[k], FREEDOMS);
    }
}

/* Four numbers that the compiler keeps in one vector register. */
typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));

/* Four rows of the matrix, in the columns of one line. So few sums stay in registers. */
INLINE void sum_tile(const Products *products, int first_row, int first_column, Four tile[4][2]) {
    for (int a = 0; a < 4; a++) tile[a][0] = tile[a][1] = (Four){0};
    for (int term = 0; term < products->count; term++) {
        const double *left = products->left[term] + first_row;
        const Four *right = (const Four *)(products->right[term] + first_column);
        for (int a = 0; a < 4; a++) {
            tile[a][0] += left[a] * right[0];
            tile[a][1] += left[a] * right[1];
        }
    }
}

/* The band holds one half of the symmetric matrix, so only that half is summed. */
static void scatter(const Products *products, const int *indices, int width, double *hessian) {
    for (int row = 0; row < FREEDOMS; row += 4) {
        for (int column = 0; column < FREEDOMS; column += LINE) {
            if (indices[column] + LINE <= indices[row]) continue;
            Four tile[4][2];
            sum_tile(products, row, column, tile);
            for (int a = 0; a < 4; a++) {
                double *band = hessian + indices[row + a] * width;
                for (int b = 0; b < LINE; b++) {
                    const int below = indices[column + b] - indices[row + a];
                    if (below >= 0) band[below] += tile[a][b / 4][b % 4];
                }
            }
        }
    }
}

/* The fields and the two lines at a share of the element's length, by order of derivative. */
static void interpolate(const Strips *model, int element, int strip, double at, Row ends[2][FIELDS][3],
                        Row fields[3][FIELDS][3], double lines[3][2][3]) {
    const double length = model->places[element + 1] - model->places[element];
    for (int order = 0; order < 3; order++) {
        double shapes[4];
        hermite(at, length, order, shapes);
        for (int field = 0; field < FIELDS; field++)
            for (int i = 0; i < 3; i++)
                for (int end = 0; end < 2; end++)
                    for (int f = 2 * end * LINE; f < 2 * (end + 1) * LINE; f++)
                        fields[order][field][i][f] =
                            shapes[2 * end] * ends[0][field][i][f] + shapes[2 * end + 1] * ends[1][field][i][f];
        for (int edge = 0; edge < 2; edge++) {
            fill(lines[order][edge], 3, 0);
            for (int shape = 0; shape < 4; shape++) {
                const int line = (element + shape / 2) * model->lines + model->edges[2 * strip + edge];
                add(lines[order][edge], shapes[shape], model->positions + (2 * line + shape % 2) * 3, 3);
            }
        }
    }
}

static void respond(const Strips *model, const Call *call, int element, int strip) {
    const Cut *first = model->cuts + element * model->strips + strip, *last = first + model->strips;
    const double length = model->places[element + 1] - model->places[element], nu = model->poisson;
    const Mises steel = {{model->modulus / (1 - nu), model->modulus / (1 + nu), model->modulus / (2 + 2 * nu)},
                         {0.5, 1.5, 3},
                         call->task == PLASTIC ? model->strengths[element] : UNBOUNDED,
                         model->hardening};
    int indices[FREEDOMS];
    Row own, pushed = {0}, ends[2][FIELDS][3] = {{{{0}}}};
    Products products;
    products.count = 0;
    for (int f = 0; f < FREEDOMS; f++) {
        const int station = element + f / (2 * LINE), line = model->edges[2 * strip + f / LINE % 2];
        indices[f] = (station * model->lines + line) * LINE + f % LINE;
        own[f] = call->unknowns[indices[f]];
    }
    end_fields(first, 0, ends);
    end_fields(last, 1, ends);

    for (int along = 0; along < POINTS; along++) {
        const double at = POINT[along], thickness = (1 - at) * first->thickness + at * last->thickness;
        double lines[3][2][3], forces[POINTS][STRAINS];
        Row fields[3][FIELDS][3];
        Point points[POINTS];
        interpolate(model, element, strip, at, ends, fields, lines);
        for (int p = 0; p < POINTS; p++) {
            locate(points + p, POINT[p], lines, fields, (1 - at) * first->twisting + at * last->twisting);
            points[p].area *= WEIGHT[along] * WEIGHT[p] * length;
            measure(points + p, own, call->task != PLASTIC);
        }
        average(points, nu);
        for (int p = 0; p < POINTS; p++) {
            const int number = ((element * model->strips + strip) * POINTS + along) * POINTS + p;
            const int history = call->task == PLASTIC ? number * LAYERS * HISTORY : -1;
            const double filling = (1 - at) * first->filling[p] + at * last->filling[p];
            double *strains = call->strains + number * STRAINS, tangent[STRAINS][STRAINS];
            for (int k = 0; k < STRAINS; k++) strains[k] = points[p].strains[k] - call->rest[number * STRAINS + k];
            call->stresses[number] = resist(&steel, thickness, filling, strains, history < 0 ? 0 : call->before + history,
                                            history < 0 ? 0 : call->after + history, forces[p], tangent);
            for (int k = 0; k < STRAINS; k++) add(pushed, forces[p][k] *= points[p].area, points[p].rates[k], FREEDOMS);
            if (call->wants_matrix && call->task != GEOMETRIC) add_material(&products, points + p, tangent);
        }
        if (call->wants_matrix && call->task != ELASTIC) add_geometric(&products, points, forces, nu);
    }
    for (int f = 0; f < FREEDOMS; f++) call->gradient[indices[f]] += pushed[f];
    if (call->wants_matrix) scatter(&products, indices, model->width, call->hessian);
}

/* Adds to the gradient and the Hessian. ELASTIC is first-order theory, GEOMETRIC gives the stiffness that its stresses
 * add, and PLASTIC has large displacements and yield. */
EXPORT void strips_respond(const Strips *model, const Call *call) {
    for (int element = 0; element + 1 < model->stations; element++)
        if (model->places[element + 1] > model->places[element])
            for (int strip = 0; strip < model->strips; strip++) respond(model, call, element, strip);
}
