namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>The random choices behind one term sheet.</summary>
internal sealed class Dice(int seed)
{
    private const int MostRoundings = 8;

    // Neighbouring seeds of System.Random give correlated streams, so the seed is scrambled first.
    private readonly Random _random = new((int)((ulong)seed * 0xD1B54A32D192ED03 >> 33));

    public double Uniform(double from, double to) => double.Lerp(from, to, _random.NextDouble());

    public double LogUniform(double from, double to) => from * Math.Pow(to / from, _random.NextDouble());

    public bool Chance(double probability) => _random.NextDouble() < probability;

    public T OneOf<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>Increasing times after the first and up to the last, evenly spaced or not.</summary>
    public double[] Times(int count, double first, double last) => Chance(0.5)
        ? [.. Enumerable.Range(1, count).Select(i => i == count ? last : double.Lerp(first, last, (double)i / count))]
        : [.. Enumerable.Range(0, count).Select(_ => Uniform(first, last)).Distinct().Order()];

    /// <summary>A time a few roundings away, as arithmetic on dates leaves it.</summary>
    public double Nudged(double time) =>
        time + _random.Next(-MostRoundings, MostRoundings + 1) * (time == 0 ? 0 : Math.BitIncrement(time) - time);
}
