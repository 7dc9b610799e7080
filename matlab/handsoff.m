function result = handsoff(sys, state, varargin)
%HANDSOFF Plans the inputs of least fuel for a linear model, in MATLAB or Octave.
%   RESULT = HANDSOFF(SYS, STATE, KEY, VALUE, ...) runs "handsoff solve" on the ss, tf or zpk
%   model SYS from STATE. The keys are those of the problem file:
%
%     plan = handsoff(ss([0 1; 1 0], [0; 1], [1 0], 0), [2.3; -2.6], ...
%                     'samplePeriod', 0.01, 'inputMax', 1);
%     plot(plan.time, plan.outputs)
%
%   The model supplies the matrices, the names, and the sample period if it is discrete.
%   'target.outputs', 'outputMin' and 'outputMax' refer to its C, and need a D of zero. SYS may
%   also be the keys of an orbit, such as struct('semiMajorAxis', 6.8e6).
%
%   A key inside another is written 'target.state', or given in a struct. A list of names, or of
%   numbers and words such as 'free', is a cell array. Constraints, phases and waypoints are
%   structs, in an array or a cell array. A series of matrices has a page A(:, :, k) for each step.
%   Two more options are not keys:
%
%     'command'  'solve' (the default), 'analyze', 'simulate' or 'tune'
%     'flags'    a cell array for the command line, such as {'--predict', 100}
%
%   RESULT has the fields that --json prints, such as outcome and objective. For a plan or a loop
%   from one state, it also has the trajectory, with a row for each step: time (in steps if there is
%   no sample period), states, outputs and inputs. A plan's inputs end with its last burn, and are
%   RESULT.trim from then on. RESULT.model is ss(SYS): the states of a transfer function are those
%   of this model. Several results come as a cell array. Without a plan there is a warning, and bad
%   input is an error.

  varargin = cellfun(@plain, varargin, 'UniformOutput', false);
  if nargin < 2 || mod(numel(varargin), 2) ~= 0 || ~iscellstr(varargin(1:2:end))
    error('handsoff:usage', 'Give a model, a state, and then pairs of a key and its value.');
  end
  [problem, model, c, d] = problemOf(sys);
  problem.state = state;
  command = 'solve';
  flags = {};
  for k = 1:2:numel(varargin)
    [key, value] = varargin{k:k + 1};
    switch folded(key)
      case 'command'
        command = validatestring(value, {'solve', 'analyze', 'simulate', 'tune'});
      case 'flags'
        flags = wordsOf(value);
      case {'sampleperiod', 'plant.sampleperiod'}
        if ~isstruct(model) && model.Ts > 0 && ~isequal(value, model.Ts)
          error('handsoff:usage', 'The model is sampled at %g s; resample it with d2d.', model.Ts);
        end
        problem.plant.samplePeriod = value;
      otherwise
        problem = withKey(problem, strsplit(key, '.'), value);
    end
  end
  if isempty(entry(problem.plant, 'c')) && ~isempty(c) && speaksOfOutputs(problem)
    if any(d(:))
      error('handsoff:usage', ['The model''s D is not zero, so its outputs are not C x; ' ...
                               'give constraints with a state and an input part.']);
    end
    problem.plant.c = num2cell(c, 2);
    if isempty(entry(problem, 'outputNames'))
      problem = withNames(problem, 'outputNames', model.OutputName);
    end
  end

  [result, table] = runCommand(command, problem, flags);
  for k = 1:numel(result)
    result{k} = rmfield(result{k}, 'file');
    result{k}.model = model;
  end
  if isscalar(result)
    result = withTrajectory(result{1}, table, c, d);
  end
end

function [problem, model, c, d] = problemOf(sys)
  if isstruct(sys) && isscalar(sys)
    problem.plant.orbit = sys;
    [model, c, d] = deal(sys, zeros(0, 6), zeros(0, 3));
    return
  end
  if ~(isa(sys, 'ss') || isa(sys, 'tf') || isa(sys, 'zpk'))
    error('handsoff:usage', 'The model is a %s; give ss(A, B, C, D) or a tf.', class(sys));
  end
  model = ss(sys);
  if ismethod(model, 'hasdelay') && hasdelay(model)
    error('handsoff:usage', 'The model has delays; make them states with c2d and absorbDelay.');
  end
  % ssdata would remove E too, but it may change the states in doing so.
  [a, b, c, d, e] = dssdata(model);
  if ~isequal(e, eye(size(a)))
    if rcond(e) < eps
      error('handsoff:usage', 'The model''s E is singular; eliminate its algebraic states.');
    end
    a = e \ a;
    b = e \ b;
  end
  times = {'discrete', 'continuous'};
  problem.plant.time = times{1 + (model.Ts == 0)};
  problem.plant.a = num2cell(a, 2);
  problem.plant.b = num2cell(b, 2);
  if model.Ts > 0
    problem.plant.samplePeriod = model.Ts;
  end
  problem = withNames(problem, 'stateNames', model.StateName);
  problem = withNames(problem, 'inputNames', model.InputName);
end

function answer = speaksOfOutputs(problem)
  target = entry(problem, 'target');
  answer = any(strncmp(folded(fieldnames(problem)), 'output', 6)) || ...
           (~isempty(entry(target, 'outputs')) && isempty(entry(target, 'outputMatrix')));
end

function value = entry(section, key)
  % The value of a key in any spelling, or [].
  value = [];
  if isstruct(section) && isscalar(section)
    values = [struct2cell(section); {[]}];
    value = values{find([strcmp(folded(fieldnames(section)), folded(key)); true], 1)};
  end
end

function result = withTrajectory(result, table, c, d)
  % The table's columns are the time, the inputs, the states, and perhaps more.
  if isempty(table)
    return
  end
  [n, m] = deal(size(c, 2), size(d, 2));
  inputs = table(:, 1 + (1:m));
  if ~isfield(result, 'inputs')
    result.inputs = inputs(~isnan(inputs(:, 1)), :);
  end
  hasState = ~isnan(table(:, 2 + m));
  result.time = table(hasState, 1);
  result.states = table(hasState, 1 + m + (1:n));
  % The last state has no input, so an output that depends on one is NaN there.
  result.outputs = result.states * c';
  direct = any(d, 2);
  result.outputs(:, direct) = result.outputs(:, direct) + inputs(hasState, :) * d(direct, :)';
end

function value = plain(value)
  % What MATLAB makes of double quotes, as characters or a cell array of them.
  if isa(value, 'string')
    value = cellstr(value);
    if isscalar(value)
      value = value{1};
    end
  end
end

function words = wordsOf(flags)
  if ischar(flags)
    flags = {flags};
  elseif ~iscell(flags)
    error('handsoff:usage', 'Give the flags as a cell array, such as {''--predict'', 100}.');
  end
  words = cellfun(@plain, flags(:)', 'UniformOutput', false);
  for k = find(cellfun(@isnumeric, words))
    words{k} = regexprep(sprintf('%.17g,', words{k}), ',$', '');
  end
end

function problem = withNames(problem, key, names)
  if ~any(cellfun(@isempty, names)) && numel(unique(names)) == numel(names)
    problem.(key) = names;
  end
end

function section = withKey(section, path, value)
  % A key replaces one that is spelt in another way, and a struct adds to its section.
  known = fieldnames(section);
  same = known(strcmp(folded(known), folded(path{1})));
  name = path{1};
  inner = struct();
  if ~isempty(same)
    name = same{1};
    inner = section.(name);
  end
  if numel(path) > 1
    value = withKey(inner, path(2:end), value);
  elseif isstruct(value) && isscalar(value) && isstruct(inner) && isscalar(inner)
    for field = fieldnames(value)'
      inner = withKey(inner, field, value.(field{1}));
    end
    value = inner;
  end
  section.(name) = value;
end

function key = folded(key)
  key = lower(strrep(key, '_', ''));
end

function text = json(value)
  % jsonencode would round the numbers, and write null for infinity.
  value = plain(value);
  if ischar(value)
    text = jsonencode(value);
  elseif iscell(value)
    text = ['[' strjoin(cellfun(@json, value(:)', 'UniformOutput', false), ', ') ']'];
  elseif isstruct(value) && isscalar(value)
    entries = cellfun(@(key) [json(key) ': ' json(listed(key, value.(key)))], ...
                      fieldnames(value)', 'UniformOutput', false);
    text = ['{' strjoin(entries, ', ') '}'];
  elseif isstruct(value)
    text = json(num2cell(value));
  elseif ~(isnumeric(value) || islogical(value)) || ~isreal(value) || ndims(value) > 3
    error('handsoff:usage', 'A value must be a real matrix, text, a cell array or a struct.');
  elseif isempty(value)
    text = '[]';
  elseif islogical(value) && isscalar(value)
    text = jsonencode(value);
  elseif ~ismatrix(value)
    text = json(cellfun(@(page) num2cell(page, 2), num2cell(value, [1 2]), 'UniformOutput', false));
  elseif size(value, 1) > 1
    text = json(num2cell(value, 2));
  else
    text = regexprep(sprintf('%.17g, ', full(double(value))), {', $', '(-?Inf|NaN)'}, {'', '"$1"'});
    if ~isscalar(value)
      text = ['[' text ']'];
    end
  end
end

function value = listed(key, value)
  % MATLAB cannot tell one item from a list of one.
  isList = any(strcmpi(key, {'constraints', 'phases', 'waypoints', 'norm'}));
  if isList && isstruct(value) && isscalar(value)
    value = {value};
  end
end

function [results, table] = runCommand(command, problem, flags)
  folder = tempname();
  mkdir(folder);
  cleanup = onCleanup(@() removeFolder(folder));
  problemFile = fullfile(folder, 'problem.json');
  writeText(problemFile, json(problem));

  % The trajectory is read from a table: the caller's, if the flags ask for one.
  tableFile = regexp(strjoin([{''}, flags], newline), '\n--csv[=\n]([^\n]*)', 'tokens', 'once');
  starts = sum(strcmp(flags, '--state') | strncmp(flags, '--state=', 8));
  hasOne = any(strcmp(command, {'solve', 'simulate'})) && starts <= 1;
  if hasOne && isempty(tableFile)
    tableFile = {fullfile(folder, 'table.csv')};
    flags = [flags, {'--csv'}, tableFile];
  end
  words = [{launcher(), command, problemFile, '--json'}, flags];
  [status, output, messages] = launch(words, folder);

  messages = strrep(strrep(messages, [problemFile ':1: '], ''), [problemFile ': '], '');
  messages = strtrim(regexprep(messages, '[^\n]*no table or plot was written[^\n]*', ''));
  lines = regexp(output, '^\{[^\r\n]*', 'match', 'lineanchors');
  if status > 1 || isempty(lines)
    error('handsoff:failed', '%s', ['handsoff: ' regexprep(messages, '^handsoff: ', '')]);
  end
  if ~isempty(messages)
    warning('handsoff:message', '%s', messages);
  end
  results = cellfun(@jsondecode, regexprep(lines, '"(-?Infinity|NaN)"', '$1'), ...
                    'UniformOutput', false);
  table = [];
  if status == 1
    warning('handsoff:noPlan', 'handsoff found no plan within the limits; the result says why.');
  end
  % Without a plan, a table of the caller's is one from an earlier call.
  wasWritten = strcmp(command, 'simulate') || isfield(results{1}, 'objective');
  if hasOne && wasWritten && isfile(tableFile{1})
    % An input may be called time too, so the header cannot tell whether there is a time column.
    hasTime = isfield(problem.plant, 'orbit') || ~isempty(entry(problem.plant, 'samplePeriod'));
    table = readTable(tableFile{1}, hasTime);
  end
end

function [status, output, messages] = launch(words, folder)
  errorFile = fullfile(folder, 'errors.txt');
  line = [strjoin(cellfun(@quoted, words, 'UniformOutput', false), ' ') ' 2>' quoted(errorFile)];
  if ~ispc()
    % MATLAB hands a line to the user's shell, and csh can neither redirect nor quote like this.
    script = fullfile(folder, 'run.sh');
    writeText(script, line);
    line = ['/bin/sh ' quoted(script)];
  end
  [status, output] = system(line);
  messages = fileread(errorFile);
end

function table = readTable(file, hasTime)
  % The numbers from the time on, or else from the step, with NaN for an empty cell.
  lines = regexp(fileread(file), '[^\r\n]+', 'match');
  cells = regexp(lines(2:end)', ',', 'split');
  table = str2double(vertcat(cells{:}));
  if hasTime
    table = table(:, 2:end);
  end
end

function writeText(path, text)
  file = fopen(path, 'w');
  fwrite(file, unicode2native(text, 'UTF-8'));
  fclose(file);
end

function path = launcher()
  % In the archive, in a checkout, or else on the PATH.
  name = 'handsoff';
  if ispc()
    name = 'handsoff.cmd';
  end
  home = fileparts(fileparts(mfilename('fullpath')));
  paths = {fullfile(home, 'bin', name), fullfile(home, name)};
  paths = [paths(cellfun(@isfile, paths)), {name}];
  path = paths{1};
end

function word = quoted(word)
  if ~ispc()
    word = ['''' strrep(word, '''', '''\''''') ''''];
  elseif any(word == '"' | word == '%')
    error('handsoff:usage', 'Windows cannot pass on %s, which has " or %%.', word);
  else
    word = ['"' word '"'];
  end
end

function removeFolder(folder)
  files = fullfile(folder, {'problem.json', 'run.sh', 'errors.txt', 'table.csv'});
  cellfun(@delete, files(cellfun(@isfile, files)));
  rmdir(folder);
end
