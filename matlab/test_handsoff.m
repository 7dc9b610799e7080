% Tests handsoff.m in Octave. .ci/check-octave runs it in the unpacked archive.
pkg load control
warning('error', 'handsoff:message');

function fails(call, words)
  try
    call();
  catch failure
    assert(~isempty(strfind(failure.message, words)), failure.message);
    return
  end
  error('no failure with "%s"', words);
end

% The manual's snippets, which also put the function on the path.
snippets = regexp(fileread('docs/matlab-python.md'), '```matlab\n(.*?)```', 'tokens');
assert(numel(snippets), 1);
evalc(snippets{1}{1});
assert(plan.outcome, 'OPTIMAL');
assert(plan.objective, 35.6686035, 1e-7);
assert(size(plan.inputs), [36 1]);
assert(loop.active_steps, 36);

% The trajectory of a plan goes on after its last burn, and that of a loop has all its inputs.
inputs = [plan.inputs; zeros(rows(plan.time) - 36, 1)];
[outputs, time, states] = lsim(c2d(sys, 0.01), inputs, [], [2.3; -2.6]);
assert({plan.time, plan.states, plan.outputs}, {time, states, outputs}, 1e-9);
assert(loop.inputs, [plan.inputs; zeros(264, 1)], 1e-9);
assert(loop.states, states(1:301, :), 1e-9);

% A discrete model with two inputs. The plan brings the model itself to its target.
sampled = ss([1.1 0.1; 0 1.2], [1 0.5; 0 1], eye(2), 0, 0.5, 'StateName', {'a "b"', 'Höhe'});
plan = handsoff(sampled, [1 -1], 'input_max', [0.7 Inf], 'target.state', [0.5; 0], ...
                'flags', {'--csv', 'it''s $HOME.csv'});
x = [1; -1];
for u = plan.inputs'
  x = sampled.a * x + sampled.b * u;
end
assert(x, [0.5; 0], 1e-9);
assert(plan.states(end, :), [0.5 0], 1e-9);
assert(~isempty(strfind(fileread('it''s $HOME.csv'), 'Höhe')));

% One state and two inputs, with every digit and no sample period.
plan = handsoff(ss(2, [1 pi], 1, 0, -1), 1 / 3, 'inputMax', Inf, 'target', struct('state', 0));
assert(plan.inputs, [0, -2 / 3 / pi], 4 * eps);
assert([plan.time(1:2), plan.states(1:2)], [0, 1 / 3; 1, 0], 4 * eps);

% A transfer function has the states of result.model, and a descriptor model keeps its own.
plan = handsoff(tf(1, [1 0 -1]), [0.1; 0], 'samplePeriod', 0.1, 'inputMax', 1, ...
                'flags', {'--predict', 3});
[~, ~, states] = lsim(c2d(plan.model, 0.1), [plan.inputs; 0; 0](1:3), [], [0.1; 0]);
assert(plan.states, states, 1e-12);
e = [2 1; 0 3];
plan = handsoff(dss(e * [0 1; 1 0], e * [0; 1], [1 0], 0, e), [2.3; -2.6], ...
                'samplePeriod', 0.01, 'inputMax', 1);
assert(plan.objective, 35.6686035, 1e-7);

% A mass has 10 s to move 1 m, at any speed, and may push at most 0.1.
mass = ss([0 1; 0 0], [0; 1], [1 0], 0);
plan = handsoff(mass, [0; 0], 'samplePeriod', 1, 'inputMax', 1, 'target.state', {1, 'free'}, ...
                'target.arrivalTime', 10, 'constraints', {struct('input', 1, 'max', 0.1)});
assert(plan.inputs, [0.1; 0.05 / 8.5], 1e-9);
plans = handsoff(mass, [], 'samplePeriod', 1, 'inputMax', 1, ...
                 'flags', {'--state', [1 0], '--state', [2 0]});
assert(plans{2}.fuel, 2 * plans{1}.fuel, 1e-9);
sweep = handsoff(mass, [1; 0], 'samplePeriod', 1, 'inputMax', 1, 'command', 'tune');
assert(sweep{end}.fuel < sweep{1}.fuel);

% Targets and limits on outputs, in states that are neither the place nor the speed.
t = [1 2; 3 5];
mixed = ss(t * [1 1; 0 1] / t, t * [0.5; 1], inv(t), 0, 1);
move = {'inputMax', 9, 'target.outputs', {10, 'free'}, 'target.arrivalStep', 6};
plan = handsoff(mixed, [0; 0], move{:}, 'outputMax', [Inf 2.5]);
assert(plan.inputs, 10 / 5.5, 1e-9);
assert(plan.outputs(end, :), [10, 10 / 5.5], 1e-9);
evalc('plan = handsoff(mixed, [0; 0], move{:}, ''output_max'', [Inf 1.8]);');
assert(plan.outcome, 'CONSTRAINTS_BROKEN');
through = ss(2, 1, 1, 3, 1);
plan = handsoff(through, 0.25, 'inputMax', 1);
assert(plan.outputs(1:2), [0.25 - 3 * 0.5; 0], 1e-12);
fails(@() handsoff(through, 0.25, 'inputMax', 1, 'outputMax', 1), 'D is not zero');

% Missions: an orbit, with structs for the lists. The objectives are those of another solver.
ellipse = struct('semiMajorAxis', 7.6e6, 'eccentricity', 0.1, 'trueAnomaly', 0.5);
cone = struct('axis', {{0, -1, 0, 'free', 'free', 'free'}}, 'halfAngle', atan(0.18));
plan = handsoff(ellipse, [200 -5000 80 0 -0.2 0], 'samplePeriod', 30, 'inputMax', 0.02, ...
                'target.state', [0 -30 0 0 0 0], 'target.arrivalTime', 9900, 'groups', 1:3, ...
                'phases', struct('from', 1200, 'until', 3300, 'inputMax', 0), ...
                'waypoints', struct('time', 7800, 'state', [0 -250 0 0 0 0]), ...
                'constraints', struct('cone', cone, 'from', 7830));
assert(plan.objective, 0.0492831488, -1e-6);
assert([plan.time(261), plan.states(261, :)], [7800 0 -250 0 0 0 0], 1e-5);
ball = struct('centre', {{40, 0, 0, 'free', 'free', 'free'}}, 'radius', 15);
plan = handsoff(struct('semiMajorAxis', 6.8e6), [40 0 0 0 0 0], 'samplePeriod', 40, ...
                'inputMax', 0.003, 'groups', {1:3}, 'constraints.ball', ball, 'target.window', 150);
assert(plan.objective, 0.0129252944, -1e-6);

% A series has a page for each step. Here the second step's input is the strongest.
plan = handsoff(ss(eye(2), [1; 0], [1 0], 0, 1), [0; 0], 'inputMax', 1, ...
                'series.b', cat(3, [1; 0], [4; 0], [2; 0]), ...
                'target.outputs', 1, 'target.arrivalStep', 3);
assert(plan.inputs, [0; 0.25], 1e-9);

% MATLAB's double quotes make objects of the class string, and its system uses the user's shell.
mkdir('like-matlab/@string');
stand_ins = {'@string/string.m', ['function s = string(varargin) ' ...
                                  's = class(struct("t", {varargin}), "string"); end']
             '@string/cellstr.m', 'function t = cellstr(s) t = s.t; end'
             'system.m', ['function [status, output] = system(line) setenv("LINE", line); ' ...
                          '[status, output] = builtin("system", "tcsh -f -c \"$LINE\""); end']};
for k = 1:rows(stand_ins)
  file = fopen(['like-matlab/' stand_ins{k, 1}], 'w');
  fputs(file, stand_ins{k, 2});
  fclose(file);
end
warning('off', 'Octave:shadowed-function');
addpath like-matlab
loop = handsoff(sampled, [1 -1], string('inputMax'), 9, string('command'), string('simulate'), ...
                string('inputNames'), string('fore', 'aft'), ...
                string('flags'), string('--steps', '4', '--csv', 'now!1.csv'));
assert(size(loop.inputs), [4 2]);
assert(~isempty(strfind(fileread('now!1.csv'), 'fore,aft')));
fails(@() handsoff(sampled, [1; 0], string('inputMux'), 1), 'did you mean inputMax');
rmpath like-matlab

% No plan is a result with a warning. Infinity comes back as a number.
evalc('plan = handsoff(ss(2, 1, 1, 0, 1), 5, ''inputMax'', 1);');
[~, id] = lastwarn();
assert({plan.outcome, id}, {'INFEASIBLE', 'handsoff:noPlan'});
analysis = handsoff(ss(2, 1, 1, 0, 1), 5, 'inputMax', Inf, 'command', 'analyze');
assert(analysis.reach, Inf);

fails(@() handsoff(sys, [1; 0], 'inputMax', 1), 'samplePeriod');
fails(@() handsoff(sampled, [1; 0], 'inputMux', 1), 'did you mean inputMax');
fails(@() handsoff(sampled, [1; NaN], 'inputMax', 1), 'missing value');
fails(@() handsoff(sampled, [1; 1i], 'inputMax', 1), 'real matrix');
fails(@() handsoff(sampled, [1; 0], 'samplePeriod', 0.1), 'sampled at 0.5');
fails(@() handsoff(dss(eye(2), [1; 1], [1 0], 0, [1 0; 0 0]), [1; 0]), 'singular');
fails(@() handsoff(eye(2), [1; 0]), 'give ss');

% The refusal of a saved object ends in a line that makes the problem file work.
save('-v7', 'rig.mat', 'sys');
problem = 'plant: {time: continuous, samplePeriod: 0.01, %s}\ninputMax: 1\nstate: [2.3, -2.6]\n';
solve = @(keys) system(['printf ''' sprintf(problem, keys) ''' >rig.yaml; bin/handsoff solve rig.yaml 2>&1']);
[status, refusal] = solve('a: rig.mat#sys.A, b: rig.mat#sys.B');
assert(status, 2);
clear sys
eval(regexp(refusal, 'load\(.*', 'match', 'once'));
[status, summary] = solve(strjoin(regexp(refusal, '[ab]: \S+#[AB]', 'match'), ', '));
assert(status == 0 && ~isempty(strfind(summary, 'total fuel 35.6686')), summary);

disp('The function for MATLAB and Octave works.');
