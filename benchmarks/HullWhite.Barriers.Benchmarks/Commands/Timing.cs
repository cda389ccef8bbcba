using System.Diagnostics;
using System.Runtime;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>
/// Times several jobs in alternating rounds, so that a change in the machine's speed falls on all alike.
/// </summary>
internal static class Timing
{
    /// <summary>
    /// The median time of each job in microseconds, after a warm-up that lasts until the just-in-time compiler falls
    /// quiet.
    /// </summary>
    public static double[] Microseconds(double seconds, params Action[] jobs)
    {
        long start = Stopwatch.GetTimestamp();
        for (long compiled = 0; JitInfo.GetCompiledMethodCount() - compiled > 8
            && Stopwatch.GetElapsedTime(start).TotalSeconds < 2.5;)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            Rounds(0.6, leastRounds: 1, jobs);
        }

        return [.. Rounds(seconds, leastRounds: 5, jobs).Select(times => times.Order().ElementAt(times.Count / 2))];
    }

    private static List<double>[] Rounds(double seconds, int leastRounds, Action[] jobs)
    {
        const double BatchMicroseconds = 4000;
        List<double>[] times = [.. jobs.Select(_ => new List<double>())];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds || times[0].Count < leastRounds;)
        {
            for (int j = 0; j < jobs.Length; j++)
            {
                (long start, int calls) = (Stopwatch.GetTimestamp(), 0);
                double elapsed;
                do
                {
                    jobs[j]();
                    calls++;
                }
                while ((elapsed = Stopwatch.GetElapsedTime(start).TotalMicroseconds) < BatchMicroseconds);
                times[j].Add(elapsed / calls);
            }
        }

        return times;
    }
}
