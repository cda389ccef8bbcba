namespace HullWhite.Barriers;

/// <summary>How the Volterra equation is discretised.</summary>
public enum QuadratureScheme
{
    /// <summary>Gauss nodes on panels that the solver chooses to meet the tolerance.</summary>
    Spectral,

    /// <summary>
    /// The trapezoid rule, with product weights, on a chosen number of nodes: second order. It reports its error and
    /// ignores the tolerance.
    /// </summary>
    Trapezoid,

    /// <summary>
    /// Simpson's rule, with product weights, on a chosen number of nodes: fourth order. It reports its error and
    /// ignores the tolerance.
    /// </summary>
    Simpson,
}
