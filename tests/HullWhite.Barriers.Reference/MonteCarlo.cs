namespace HullWhite.Barriers.Reference;

/// <summary>
/// Prices by simulating the short rate and its integral in exact Gaussian steps and antithetic pairs, with a Brownian
/// bridge for touches between steps. The bridge takes the barrier as straight within a step; the standard error does
/// not include that bias. Knots and dates add steps. It prices no right of early exercise.
/// </summary>
public static class MonteCarlo
{
    public static (double Price, double StandardError) Price(ReferenceCase source, int paths, int steps, int seed) =>
        Price(TermSheets.From(source), paths, steps, seed);

    public static (double Price, double StandardError) Price(Trade trade, int paths, int steps, int seed) =>
        Price(trade.ToSheet(), paths, steps, seed);

    private static (double Price, double StandardError) Price(TermSheet sheet, int paths, int steps, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(paths, 4);
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        var valuer = new PathValuer(sheet, steps);
        var random = new Random(seed);
        var normals = new double[valuer.NormalCount];
        int pairs = paths / 2;
        double mean = 0, squaredDeviations = 0;
        for (int pair = 1; pair <= pairs; pair++)
        {
            FillWithNormals(normals, random);
            double sample = (valuer.Value(normals, 1) + valuer.Value(normals, -1)) / 2;

            // Welford's update, which gives exactly no error when all paths agree.
            double surprise = sample - mean;
            mean += surprise / pair;
            squaredDeviations += surprise * (sample - mean);
        }

        return (mean, Math.Sqrt(squaredDeviations / (pairs - 1) / pairs));
    }

    // Box-Muller.
    private static void FillWithNormals(double[] normals, Random random)
    {
        for (int i = 0; i < normals.Length; i += 2)
        {
            double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
            var (sine, cosine) = Math.SinCos(Math.Tau * random.NextDouble());
            normals[i] = radius * cosine;
            normals[i + 1] = radius * sine;
        }
    }
}
