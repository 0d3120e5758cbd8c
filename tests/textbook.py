"""Each model's log-likelihood as the textbooks write it, sharing no code with srecli."""

import numpy as np
from scipy import stats
from scipy.special import gammaln


def _nhpp(mean, intensity):
    def log_likelihood(data, **parameters):
        if data.kind == "counts":
            means = np.diff(mean(np.append(0, data.ends), **parameters))
            return stats.poisson.logpmf(data.counts, means).sum()
        rates = intensity(data.times, **parameters)
        return np.log(rates).sum() - mean(data.total_time, **parameters)

    return log_likelihood


def _share_of(distribution):
    """An NHPP whose mean is `a` times a distribution, truncated at 0."""

    def mean(t, a, **shape):
        law = distribution(**shape)
        return a * (1 - law.sf(t) / law.sf(0))

    return _nhpp(mean, lambda t, a, **s: a * distribution(**s).pdf(t) / distribution(**s).sf(0))


def _gaps(law):
    def log_likelihood(data, **parameters):
        n = len(data.gaps)
        observed = law(np.arange(1, n + 1), **parameters).logpdf(data.gaps).sum()
        return observed + (law(n + 1, **parameters).logsf(data.tail) if data.tail else 0)

    return log_likelihood


def _before(values):
    return np.cumsum(values) - values


def _poisson(mean):
    return lambda data, **p: stats.poisson.logpmf(data.counts, mean(data, **p)).sum()


def _at_risk(data, N, fix=1.0):
    return (1 if data.fraction is None else data.fraction) * N - fix * _before(data.counts)


def _binomial(data, N, q, fix=1.0):
    n, f, p = _at_risk(data, N, fix), data.counts, 1 - (1 - q) ** data.lengths
    ways = gammaln(n + 1) - gammaln(f + 1) - gammaln(n - f + 1)
    return np.sum(ways + f * np.log(p) + (n - f) * np.log1p(-p))


def _uncorrected(data, N):
    return N - _before(data.counts if data.corrected is None else data.corrected)


def _schneidewind(pool):
    def log_likelihood(data, alpha, beta, s=1):
        edges, counts = np.append(0, data.ends)[s - 1 :], data.counts[s - 1 :]
        if pool and s > 1:
            edges, counts = np.append(0, edges), np.append(data.counts[: s - 1].sum(), counts)
        means = -np.diff(alpha / beta * np.exp(-beta * (edges - edges[0])))
        return stats.poisson.logpmf(counts, means).sum()

    return log_likelihood


def _verrall(power):
    return _gaps(lambda i, alpha, beta0, beta1: stats.lomax(alpha, scale=beta0 + beta1 * i**power))


LOG_LIKELIHOOD = {
    "goel-okumoto": _share_of(lambda b: stats.expon(scale=1 / b)),
    "yamada": _share_of(lambda b: stats.gamma(2, scale=1 / b)),
    "musa-basic": _nhpp(
        lambda t, nu0, lambda0: nu0 * (1 - np.exp(-lambda0 * t / nu0)),
        lambda t, nu0, lambda0: lambda0 * np.exp(-lambda0 * t / nu0),
    ),
    "musa-okumoto": _nhpp(
        lambda t, lambda0, theta: np.log(1 + lambda0 * theta * t) / theta,
        lambda t, lambda0, theta: lambda0 / (1 + lambda0 * theta * t),
    ),
    "crow-amsaa": _nhpp(lambda t, a, c: a * t**c, lambda t, a, c: a * c * t ** (c - 1)),
    "weibull": _share_of(lambda b, c: stats.weibull_min(c, scale=b ** (-1 / c))),
    "gamma": _share_of(lambda b, c: stats.gamma(c, scale=1 / b)),
    "pareto": _share_of(lambda b, c: stats.lomax(c, scale=1 / b)),
    "inflection-s": _share_of(lambda b, psi: stats.logistic(np.log(psi) / b, 1 / b)),
    "truncated-normal": _share_of(lambda mu, sigma: stats.norm(mu, sigma)),
    "gompertz": _share_of(lambda mu, sigma: stats.gumbel_r(mu, sigma)),
    "truncated-extreme-min": _share_of(lambda mu, sigma: stats.gumbel_l(mu, sigma)),
    "log-normal": _share_of(lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu))),
    "log-logistic": _share_of(lambda mu, sigma: stats.fisk(1 / sigma, scale=np.exp(mu))),
    "log-extreme-max": _share_of(lambda mu, sigma: stats.invweibull(1 / sigma, scale=np.exp(mu))),
    "jelinski-moranda": _gaps(lambda i, N, phi: stats.expon(scale=1 / (phi * (N - i + 1)))),
    "geometric": _gaps(lambda i, D, phi: stats.expon(scale=1 / (D * phi ** (i - 1)))),
    "littlewood-verrall-linear": _verrall(1),
    "littlewood-verrall-quadratic": _verrall(2),
    "brooks-motley-binomial": _binomial,
    "brooks-motley-poisson": _poisson(
        lambda data, N, q, fix=1.0: _at_risk(data, N, fix) * (1 - (1 - q) ** data.lengths)
    ),
    "generalized-poisson": _poisson(
        lambda data, N, phi, alpha=1: phi * _uncorrected(data, N) * data.lengths**alpha
    ),
    "schick-wolverton": _poisson(
        lambda data, N, phi: phi * _uncorrected(data, N) * data.lengths**2 / 2
    ),
    "schneidewind-1": _schneidewind(pool=False),
    "schneidewind-2": _schneidewind(pool=False),
    "schneidewind-3": _schneidewind(pool=True),
}
