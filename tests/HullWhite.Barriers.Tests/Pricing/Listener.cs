namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Takes each report on the thread that makes it, which <see cref="Progress{T}"/> does not.</summary>
internal sealed class Listener(Action<int> report) : IProgress<int>
{
    public void Report(int value) => report(value);
}
