<?xml version="1.0"?>
<!-- Sections 3.1 and 3.3 of the Ptolemy manual: scopes, a class with two instances, and a string parameter. -->
<entity name="parameters" class="ptolemy.actor.TypedCompositeActor">
  <property name="rate" class="ptolemy.data.expr.Parameter" value="8000"/>
  <class name="Filter" extends="ptolemy.actor.TypedCompositeActor">
    <property name="cutoff" class="ptolemy.data.expr.Parameter" value="rate / 4"/>
  </class>
  <entity name="Wide" class="Filter"/>
  <entity name="Slow" class="Filter">
    <property name="rate" class="ptolemy.data.expr.Parameter" value="rate / 10"/>
  </entity>
  <property name="title" class="ptolemy.data.expr.StringParameter" value="cut at ${Slow::cutoff} Hz"/>
</entity>
