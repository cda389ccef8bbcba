using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>A point of a layer: a share of its parameter back from the end, and its age and place there.</summary>
internal readonly record struct Marker(double Back, double Age, double Place);

/// <summary>What the most exacting target asks of a rule on one part of a layer.</summary>
/// <param name="Depth">The depth that is left to gain against the kernel's singularity.</param>
/// <param name="Points">The points that the Gaussian factor takes; 0 if no target feels the part.</param>
/// <param name="SmoothAge">The age within which the kernel is smooth or negligible for every target.</param>
internal readonly record struct Demand(double Depth, double Points, double SmoothAge);

/// <summary>
/// How some targets see a layer: how long after its end they come, and the depth to which they need it.
/// </summary>
internal readonly record struct View(double Gap, double Depth)
{
    /// <summary>
    /// Fitted: the first nodes of a panel weigh so little that they may be taken to lie this many times later.
    /// </summary>
    private const double Ease = 6;

    // Fitted: the share of the Gaussian's exponent that is trusted off the real line, where the age is not linear in
    // time.
    private const double GaussianCredit = 0.5;

    public Demand On(in Marker near, in Marker far, in Targets targets)
    {
        double extent = Math.Abs(far.Place - near.Place);
        Vector<double> centre = Vector.Create(0.5 * (far.Place + near.Place)), depth = Vector.Create(Depth);
        Vector<double> mostDepth = default, mostPoints = default, smoothAge = Vector.Create(double.PositiveInfinity);
        for (int i = 0; i < targets.Places.Length; i++)
        {
            Vector<double> wait = targets.Offsets[i] + Vector.Create(Gap);
            Vector<double> distance =
                Vector.Abs(targets.Places[i] - centre) - Vector.Create(QuadratureCost.Bulge * extent);
            Vector<double> half = Vector.MaxNative(distance, default) * distance * 0.5;
            Vector<double> isFelt = Vector.LessThan<double>(half, depth * (wait + Vector.Create(far.Age)));

            // On an ellipse round the interval that reaches to age 0, the Gaussian factor is at most that of this age.
            Vector<double> inverse = Vector<double>.One / Lanes.Fma(wait, 2, near.Age + far.Age);
            Vector<double> left = isFelt & Lanes.Fma(half * -GaussianCredit, inverse, depth);
            Vector<double> deviations = Vector.SquareRoot(inverse * 2) * extent;
            mostDepth = Vector.MaxNative(mostDepth, left);
            mostPoints = Vector.MaxNative(mostPoints, isFelt & QuadratureCost.OfGaussian(left, deviations));
            Vector<double> fromEnd = targets.Places[i] - Vector.Create(near.Place);
            Vector<double> unfeltAge = fromEnd * fromEnd * (0.5 / Depth);
            smoothAge =
                Vector.MinNative(smoothAge, Vector.MaxNative(Lanes.Fma(targets.Offsets[i], Ease, Gap), unfeltAge));
        }

        if (targets.PayoffSlope > 0)
        {
            mostPoints = Vector.MaxNative(
                mostPoints, QuadratureCost.OfGaussian(depth, Vector.Create(extent * targets.PayoffSlope)));
        }

        return new Demand(Lanes.Most(mostDepth), Lanes.Most(mostPoints), Lanes.Least(smoothAge));
    }
}
