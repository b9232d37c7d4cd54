/// A family of life distributions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// R(t) = exp(−t / mtbf).
    Exponential,
    /// R(t) = exp(−(t / scale)^shape).
    Weibull,
    /// t / scale has the gamma distribution with this shape.
    Gamma,
    /// ln t is normal, with mean mu and standard deviation sigma.
    Lognormal,
    /// t is normal, with this mean and standard deviation.
    Normal,
    /// R(t) = 1 / (1 + exp((t − location) / scale)).
    Logistic,
}

impl Model {
    pub(crate) const ALL: [Self; 6] =
        [Self::Exponential, Self::Weibull, Self::Gamma, Self::Lognormal, Self::Normal, Self::Logistic];

    /// Its name in the language.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Exponential => "exponential",
            Self::Weibull => "weibull",
            Self::Gamma => "gamma",
            Self::Lognormal => "lognormal",
            Self::Normal => "normal",
            Self::Logistic => "logistic",
        }
    }

    /// The names of its parameters, in the order in which they are always given.
    pub const fn parameter_names(self) -> &'static [&'static str] {
        match self {
            Self::Exponential => &["mtbf"],
            Self::Weibull | Self::Gamma => &["scale", "shape"],
            Self::Lognormal => &["mu", "sigma"],
            Self::Normal => &["mean", "sd"],
            Self::Logistic => &["location", "scale"],
        }
    }

    pub(crate) fn has_shape(self) -> bool {
        matches!(self, Self::Weibull | Self::Gamma)
    }

    /// Whether it describes ln t, so that every life is above 0.
    pub(crate) fn is_logarithmic(self) -> bool {
        !matches!(self, Self::Normal | Self::Logistic)
    }

    /// Where a time lies on the axis that the model describes.
    pub(super) fn to_axis(self, time: f64) -> f64 {
        if self.is_logarithmic() { time.ln() } else { time }
    }

    pub(super) fn to_time(self, place: f64) -> f64 {
        if self.is_logarithmic() { place.exp() } else { place }
    }
}
